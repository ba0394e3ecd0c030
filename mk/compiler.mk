# The plugin for gcc.
