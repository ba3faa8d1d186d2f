"""The beat network: its data, its augmentation and its training."""
