"""The duty officer's sheet: one accident on two pages."""
