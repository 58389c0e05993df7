"""What people are handed: the summary, the workbook and the page."""
