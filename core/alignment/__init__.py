"""The shaft on its bearings, in the linear, contact and film models."""
