"""Everything that is drawn with ReportLab. It is slow to import, so import it where it is used."""
