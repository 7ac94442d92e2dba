unsigned dispatch(unsigned op, unsigned key);
unsigned on_insert(unsigned hash);
unsigned on_erase(unsigned key, unsigned hash);
