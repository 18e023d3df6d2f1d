"""One module for each command, named as the command is. Each defines a function of that name too."""
