"""How each problem is posed to a method, and how its result is checked."""
