"""The rules of a clean file that a sample cannot settle. They watch the arrivals go by."""
