"""The case format: YAML files in, validated cases out."""
