package shatter.formats.lists;

import java.io.Serializable;
import shatter.formats.delimited.Delimiter;
import shatter.formats.table.Columns;
import shatter.formats.table.ListKind;
import shatter.formats.text.TextPart;

/**
 * Where the entries of a list stand.
 *
 * @param body the text below any title and header
 * @param attributes whether each line ends in a dictionary, as NetworkX writes it
 * @param graph what the comments above it say
 */
record ListLayout(
    ListKind kind,
    TextPart body,
    Delimiter delimiter,
    Columns columns,
    boolean attributes,
    GraphKind graph)
    implements Serializable {}
