// What the importer answers to befint.
//
// `befint-sbml VERSION PATH` takes a file's text on its standard input, and writes records. Each
// has the same fields, each ending in NUL: its kind, a number, a place (a file's index and an
// offset in it), and two texts. File 0 is the one that was sent.
#ifndef IMPORT_REPLY_H
#define IMPORT_REPLY_H

#define IMPORTER_NAME "befint-sbml"

typedef enum {
    RECORD_FILE,            // the path of the next file that was read
    RECORD_WARNING,         // a message and a hint
    RECORD_ERROR,           // a status, a message and a hint; it is the last record
    RECORD_UNSET_PARAMETER, // a name
    RECORD_UNSET_STATE,     // a name
    RECORD_ORIGIN,          // an offset in the config, from which on it stands for the place
    RECORD_CONFIG,          // its text; it is the last record
} RecordKind;

#endif
