"""What Unity's editor saves: projects, materials, and the import settings of textures."""
