"""From a located table to counts or measurements, by how they are laid out."""
