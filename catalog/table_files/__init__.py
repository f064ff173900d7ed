"""Zone tables as files: the published layout, in text or in a workbook, and Avram schemas."""
