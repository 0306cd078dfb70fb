"""Problems and claimed answers in, tables out."""
