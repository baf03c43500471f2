"""The checks a design must meet, each written once for any number of designs."""
