"""The paper's statements, a module for each part. Each stands on top of its check."""
