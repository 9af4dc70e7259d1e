"""The material description in 300: extent, other details, dimensions and accompanying material."""
