"""The dispersion of a gas: one set of equations for any cloud, a passive plume, and the dense-gas charts."""
