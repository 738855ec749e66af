"""Reports as words, text, Markdown and JSON. Nothing here knows the editor's protocol."""
