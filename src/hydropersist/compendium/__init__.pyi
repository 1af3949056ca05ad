from .display import answer as answer
from .display import plain as plain
from .display import say as say
from .display import show_figure as show_figure
from .display import show_table as show_table
from .paper import Paper as Paper
