"""An image's periodogram, and the wavelength, directions and regularity that it shows."""
