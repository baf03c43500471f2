"""Inside a bearing: its film, its pressure and its bush."""
