"""The DRM office: the daily exception report, finding forms and registers, and exports."""
