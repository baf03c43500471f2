"""The report and the export, put together from the analyses."""
