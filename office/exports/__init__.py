"""ZIPs and spreadsheets, built in the background for the person who asked."""
