"""Opening files beside the interface, with a preview of what was understood."""
