"""The form in which an answer is shown, chosen by the rules of a book and by one score."""
