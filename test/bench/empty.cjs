// Does nothing, to time the start of Node itself.
