"""What `report/` and `dispatch/` both draw with: templates, a figure's style, and a plan's map."""
