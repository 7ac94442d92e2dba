long noted;
void note(long number) { noted += number; }
long weight(long kind) { return kind + 3; }
