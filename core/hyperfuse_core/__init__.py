"""Mathematics and file formats: arrays in, values out. Import the public names from `hyperfuse`."""
