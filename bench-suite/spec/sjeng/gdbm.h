/* Stands in for gdbm, which Sjeng needs only for its opening book. No book ever opens. */
typedef struct { char *dptr; int dsize; } datum;
typedef void *GDBM_FILE;

#define gdbm_open(...) 0
#define gdbm_close(...) 0
#define gdbm_store(...) 0
#define gdbm_delete(...) 0
#define gdbm_reorganize(...) 0
#define gdbm_fetch(...) ((datum){0})
#define gdbm_firstkey(...) ((datum){0})
#define gdbm_nextkey(...) ((datum){0})
