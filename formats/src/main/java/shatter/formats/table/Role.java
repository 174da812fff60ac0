package shatter.formats.table;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** What a column's name says that it is, in any letter case and with any punctuation. */
public enum Role {
  ROW("row", "i|rows?(index|idx|id)?"),
  COLUMN("column", "j|col(umn)?s?(index|idx|id)?"),
  VALUE("value|real", "val(ue)?s?|x|v|data|entry|weights?|w|re(al)?(part)?"),
  WEIGHT("weight", VALUE.any.pattern()),
  IMAGINARY("imag", "im(ag(inary)?)?(part)?"),
  SOURCE("source|src", "(source|from|src)(node)?(id)?|(node|id)1"),
  TARGET("target|dst", "(target|to|dst|dest(ination)?)(node)?(id)?|(node|id)2"),
  DIRECTION("type", "type"),
  /** The number of a row that a record holds whole. */
  INDEX("row|index", "i|id|idx|index|rows?(index|idx|id|num(ber)?)?"),
  /** The index that pandas stores beside the columns, under the names that it gets when read. */
  UNNAMED_INDEX("", "|indexlevel\\d+|unnamed0"),
  /** What identifies an edge. */
  KEY("id", "|id|label|key|index|indexlevel\\d+|unnamed0"),
  TIME(
      "time",
      "(unix|event|start|end)?(ts|times?|timestamps?|date(time)?|epoch)(ms|s|utc)?|year|(created|updated)(at|on|utc)?");

  /** The names that win where several columns could have this role. */
  private final Pattern usual;

  private final Pattern any;

  Role(String usual, String any) {
    this.usual = Pattern.compile(usual);
    this.any = Pattern.compile(any);
  }

  public boolean isNamedBy(String name) {
    return any.matcher(folded(name)).matches();
  }

  /** The one column with such a name, or {@link Columns#NONE}. */
  int among(List<Field> fields) {
    for (Pattern names : List.of(any, usual)) {
      int[] found =
          IntStream.range(0, fields.size())
              .filter(k -> names.matcher(folded(fields.get(k).name())).matches())
              .toArray();
      if (found.length == 1) {
        return found[0];
      }
    }
    return Columns.NONE;
  }

  private static String folded(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "");
  }
}
