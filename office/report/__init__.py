"""The daily exception report. It flags what an officer should look into, and refuses nothing."""
