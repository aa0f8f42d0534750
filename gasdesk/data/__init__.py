"""The data folder and users' files: tariffs, prices, imports and safe writes."""
