"""The pages of the DRM office and inspectors. Station Masters have the one that finds forms."""
