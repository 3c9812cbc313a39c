"""ShaderLab, from `.shader` files and from the passes of a case."""
