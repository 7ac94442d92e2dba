CFLAGS += -O2 $(shell pkg-config --cflags dde)
OBJECTS = kernel.o main.o

with: $(OBJECTS)
	$(CC) $^ -o $@

$(OBJECTS): $(shell pkg-config --variable=plugin dde)
