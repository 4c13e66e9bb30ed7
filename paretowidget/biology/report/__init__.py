"""What results say, in sentences and tables."""
