"""First looks at images, outlines and inventories: a few questions each, answered and written up alike."""
