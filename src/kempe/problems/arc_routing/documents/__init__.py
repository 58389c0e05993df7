"""What drivers and planners are handed: the maps, the workbook and the page."""
