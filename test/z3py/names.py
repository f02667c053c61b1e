"""Prints Z3Py's public names: its functions, and the members of each class."""
import inspect
import json

from z3 import z3

own = {
    name: value
    for name, value in vars(z3).items()
    if not name.startswith('_') and getattr(value, '__module__', None) == z3.__name__
}
print(json.dumps({
    'functions': [name for name, value in own.items() if inspect.isfunction(value)],
    'classes': {
        name: [member for member in vars(value) if not member.startswith('_')]
        for name, value in own.items()
        if inspect.isclass(value)
    },
}))
