"""Trees, tableaux, fronts, regions and the report."""
