"""Meshes of bodies, made from the faces that were read. What fails here goes to the kernel."""
