"""What only the model files of earlier releases need."""
