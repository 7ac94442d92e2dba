OBJECTS = app.o
app: $(OBJECTS)
