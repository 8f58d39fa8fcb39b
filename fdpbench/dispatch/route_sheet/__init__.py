"""A plan as a table that people can edit: the CSV route sheet, and the workbook's first sheet."""
