package shatter.formats;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import shatter.blockmatrix.BadInputException;
import shatter.blockmatrix.Dense;
import shatter.formats.lists.Labels;

/** In these lists a tilde stands for a line end. */
class ListTest extends OnSpark {
  private static final ReadOptions SQUARE = DEFAULTS.withSquare();

  private String list(String name, String text) {
    return file(name, text.replace('~', '\n'));
  }

  /** The words are "square", "symmetric", "hermitian", "whole" and the names of formats. */
  private static ReadOptions options(String words) {
    ReadOptions options = DEFAULTS;
    for (String word : words == null ? new String[0] : words.split(" ")) {
      options =
          switch (word) {
            case "square" -> options.withSquare();
            case "symmetric" -> options.withSymmetric();
            case "hermitian" -> options.withHermitian();
            case "whole" -> options.withoutSymmetry();
            default -> options.withTextFormat(word);
          };
    }
    return options;
  }

  static String names(MatrixSource source) {
    Labels labels = source.labels().orElse(new Labels(List.of(), List.of()));
    return IntStream.range(0, labels.rows().size())
        .mapToObj(labels::name)
        .collect(Collectors.joining("/"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
          """
          row,column,value~0,1,2.5~1,0,-1~0,1,1 | | 0 3.5 / -1 0 |
          Stiffness;;~;;~Value;Col;Row~2,5;2;1~-1;1;2 | | 0 2.5 / -1 0 |
          ,i,j,x~0,1,3,5~1,1,1,6 | | 6 0 5 |
          "i" "j" "x"~"1" 1 2 5 | square | 0 5 / 0 0 |
          % a comment~1.0e+00 2.0e+00 5~2 1 6 | entries | 0 5 / 6 0 |
          1 2~2 2 | entries | 0 1 / 0 1 |
          1 1 4~1 2 5~2 2 6~2 1 7 | | 1 1 4 / 1 2 5 / 2 2 6 / 2 1 7 |
          1 1 4~1 2 5~2 2 6~2 1 7 | square | 4 5 / 7 6 |
          a b c~2 2 6~1 1 4 | square | 4 0 / 0 6 |
          1 1 4~1 2 5~2 2 6 | square | 1 1 4 / 1 2 5 / 2 2 6 |
          1 1 4~1 2 5~2 2 6 | symmetric | 4 5 / 5 6 |
          source,target~7,5~8,9~9,7 | csv | 7 5 / 8 9 / 9 7 |
          source,pipe,target~4,5,6~1,5,3~7,8,9 | | 4 5 6 / 1 5 3 / 7 8 9 |
          source,target,weight~oak,"ash, red",2~"ash, red",7,3 | | 0 2 0 / 0 0 3 / 0 0 0 | oak/ash, red/7
          from\tto\ttrips~10\t9\t2~9.0\t-1\t3 | | 0 0 0 / 3 0 0 / 0 2 0 | -1/9/10
          Source,Target,Type,Id,Weight~a,b,Undirected,0,2 | symmetric | 0 2 / 2 0 | a/b
          ~# FromNodeId\tToNodeId~30\t4~4\t30~4\t4 | square | 1 1 / 1 0 | 4/30
          u v~9007199254740993 9007199254740992 | edges | 0 0 / 1 0 | 9007199254740992/9007199254740993
          1 2~2 3~3 3~1 1 | symmetric | 1 1 0 / 1 0 1 / 0 1 1 | 1/2/3
          1 1 2e9~2 2 3e9 | square | 2e9 0 / 0 3e9 |
          b a~a a | edges | 0 1 / 0 1 | b/a
          a b {}~b a {'color': 'red', 'weight': 2.5} | edges | 0 1 / 2.5 0 | a/b
          12,1, 7,2, -5.0e+00~7,2, 7,2,  2.0e+00 | | 2 -5 / -5 0 | 7:2/12:1
          1,1, 1,2,  3.0e+00~1,2, 1,1,  4.0e+00 | | 0 3 / 4 0 | 1:1/1:2
          2,1, 1,1,  3.0e+00~-1,1, 1,1,  4.0e+00 | | 0 4 0 / 4 0 3 / 0 3 0 | -1:1/1:1/2:1
          *MATRIX INPUT, NAME=K~5,10,5,9,1.5~5,9,5,9,2 | square | 2 1.5 / 1.5 0 | 5:9/5:10
          ~# Undirected graph: a.txt~# NodeId\tNodeId~1\t2~3\t2 | | 0 1 0 / 1 0 1 / 0 1 0 | 1/2/3
          ~# Undirected graph~1 2~2 1~2 2 | | 0 1 / 1 1 | 1/2
          ~# Undirected graph~1 2~2 2 | whole | 0 1 / 0 1 | 1/2
          ~# Undirected graph~0 1 1~1 0 2~1 2 0 | | 0 1 1 / 1 0 2 / 1 2 0 |
          % sym unweighted~% 3 3 3~1 3~1 2~2 3~3 3 | | 0 1 1 / 1 0 1 / 1 1 1 | 1/2/3
          % sym positive~1 2 1 17~2 1 2 18 | | 0 3 / 3 0 | 1/2
          % bip unweighted~1 1~2 1 | | 0 1 0 / 1 0 1 / 0 1 0 | left:1/right:1/left:2
          % bip posweighted~1 1 2 17~2 1 3 18 | entries | 2 / 3 |
          source,target,type~a,b,Undirected | | 0 1 / 1 0 | a/b
          src,dst,timestamp~1,2,17~2,1,18~1,2,19 | | 0 2 / 1 0 | 1/2
          src,dst,sent,bytes~1,2,1300000000000,5 | | 0 5 / 0 0 | 1/2
          1 2 1082040961~2 1 1082155839 | edges | 0 1 / 1 0 | 1/2
          ,source,target,weight~0,1,2,5~1,2,1,6~2,2,2,7 | | 0 5 / 6 7 | 1/2
          row,col,value~a,b,2~b,b,3 | | 0 2 / 0 3 | a/b
          i,j,re,im~0,0,2,0~0,0,1.5,0.0 | | 3.5 |
          5,1,5,1,1.5~6,1,5,1,2 | | 5 1 5 1 1.5 / 6 1 5 1 2 |
          """)
  void readsListsAndLeavesTablesAlone(String text, String words, String expected, String labels) {
    String path = list("a.txt", text);
    same(matrix(expected), read(path, options(words)));
    assertEquals(
        labels == null ? "" : labels, names(MatrixFiles.open(context, path, options(words))));
  }

  @Test
  void readsComplexValuesInOneCellOrTwo() {
    for (String text : List.of("1 2 3 -4~2 1 5 0", "1 2 3-4i~2 1 5")) {
      same(matrix("0 3 / 5 0", "0 -4 / 0 0"), read(list("a", text), SQUARE));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 1 4~1 2 5 | square | one triangle | --symmetric
          1 2 4~2 1 5 | symmetric | both (2, 1) and (1, 2) | --symmetric
          2 2 2~1 2 4~2 1 5 | entries | line 1 | --input-format mtx
          row,col,value~1,1,4~1,2 | | line 3 | 3 cells
          row,col,value~1,1,4~1,2,5,6 | | line 3 | 3 cells
          row,col,value~1,1,4~1.5,2,5 | | line 3 | whole number
          row,col,value~1,-1,4 | | line 2 | whole number
          row,col,value~1,99999999999,4 | | line 2 | --input-format edges
          row,col,value~1,1,nan | | line 2 | NaN
          row,col,value | | line 1 | no entry
          row;col;value~1;1;1.234 | | line 2 | --decimal point
          row,col,value~0,0,5~1,1,6 | csv | line 1 | list of entries
          x 1 4~1 2 5~2 2 6 | entries | line 1 | not a number
          1 1 1 1 1 1 | entries | line 1 | row, column and value
          a b~a c 2~b c 3 | edges | line 1 | 3 cells
          source,target~a,b~,c | | line 3 | name a node
          source,target~a,b~#c,d | | line 3 | comment
          source,target,miles,cost~a,b,1,2 | | line 1 | may be the weight
          source,target,type~a,b,undirected~b,c,directed | | 1 of its 2 | --symmetric
          1 2 1082040961~2 1 1082155839 | square | timestamps | --input-format edges
          ~# Undirected graph~1 2~2 1~2 3 | | both (2, 1) and (1, 2) | --symmetric=false
          1 2 1082040961~3 1 1082155839 | symmetric | timestamps | --input-format edges
          i,j,re,im~1,1,2,1 | hermitian | line 2 | diagonal
          a b~b c~c a | | line 3 | --input-format edges
          *MATRIX INPUT, SCALE FACTOR=2~1,1,1,1,2~1,1,1,2,2 | abaqus | line 1 | SCALE
          1,1, 1,1,  3.0e+00~1,2, 1,1,  3.0e+00~1,2, 1 | | line 3 | 5 cells
          """)
  void refusesWhatIsBrokenOrAmbiguous(String text, String words, String place, String cause) {
    refuses(list("a.txt", text), options(words), place, cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          from,to~a,b~c,b~a,c | | --symmetric
          from,to~a,b~c,b~a,c | whole |
          from,to~a,b~c,b~b,a | |
          "# Directed graph~1 2~3 2~1 3" | |
          1 2 0.5~3 2 0.5~1 3 2~4 1 1 | square | --symmetric
          i,j,re,im~1,1,2,0~1,2,0,1 | | --hermitian
          from,to,time~a,b,1~b,a,2 | | timestamps
          """,
      quoteCharacter = '"')
  void warnsWhereAnotherMatrixMayBeMeant(String text, String words, String naming) {
    List<String> warnings = MatrixFiles.open(context, list("a", text), options(words)).warnings();
    assertEquals(naming == null ? 0 : 1, warnings.size(), warnings.toString());
    warnings.forEach(warning -> mentions(warning, naming));
  }

  @Test
  void mirrorsATriangleInAnyFormat() {
    Dense hermitian = matrix("2 3 / 3 5", "0 1 / -1 0");
    for (String text : List.of("i,j,re,im~1,1,2,0~1,2,3,1~2,2,5,0", "2,0~3-1i,5", "2,3+i~3-i,5")) {
      same(hermitian, read(list("a.csv", text), DEFAULTS.withHermitian()));
    }
    assertThrows(BadInputException.class, () -> DEFAULTS.withSymmetric().withHermitian());
  }

  @Test
  void namesNastran() {
    refuses(list("a", "$ stiffness~DMIG    KAAX           0       6       2~"), "pyNastran");
    refuses(list("a", "       2       2       6       2KAA     1P,5E16.9~"), "read_op4");
  }

  @Test
  void joinsSpellingsOfOneAccentAndNotesNamesThatLookAlike() {
    String path = list("a", "from,to~caf\u00e9,oak~Oak,cafe\u0301");
    assertEquals("caf\u00e9/oak/Oak", names(MatrixFiles.open(context, path, DEFAULTS)));
    mentions(notes(path), "'oak' and 'Oak'");
  }

  @Test
  void takesTheFirstIndexFromTheUser() {
    same(matrix("0 0 / 0 5"), read(list("a", "i,j,v~1,1,5"), DEFAULTS.withIndexBase(0)));
    refuses(list("a", "i,j,v~0,1,5"), DEFAULTS.withIndexBase(1), "numbered 0");
  }

  @Test
  void keepsLinesAndOrderAcrossWavesOfParts() {
    String edges =
        IntStream.range(0, 70).mapToObj(k -> "n" + (99 - k) + ",a~").collect(Collectors.joining());
    ReadOptions cut = DEFAULTS.withPartBytes(6);
    String names = names(MatrixFiles.open(context, list("a", "from,to~" + edges), cut));
    assertEquals("n99/a/n98", names.substring(0, 9));
    assertEquals("n31/n30", names.substring(names.length() - 7));
    refuses(list("a", "from,to~" + edges + "b~"), cut, "line 72:");
  }

  private List<MatrixSource> pair(String a, String b) {
    return MatrixFiles.detect(context, list("a.txt", a), SQUARE)
        .with(MatrixFiles.detect(context, list("b.txt", b), SQUARE));
  }

  @Test
  void twoListsShareOneNumbering() {
    List<MatrixSource> edges = pair("from,to~b,a", "from,to~c,c~a,b");
    assertEquals(List.of("b/a/c", "b/a/c"), edges.stream().map(ListTest::names).toList());
    same(matrix("0 1 0 / 0 0 0 / 0 0 0"), read(edges.get(0)));
    same(matrix("0 0 0 / 1 0 0 / 0 0 1"), read(edges.get(1)));

    List<MatrixSource> entries = pair("i,j,v~0,2,5", "i,j,v~1,1,6");
    same(matrix("0 0 0 / 0 6 0 / 0 0 0"), read(entries.get(1)));
    same(matrix("6 0 / 0 0"), read(pair("1.5,2~3,4", "i,j,v~1,1,6").get(1)));

    List<MatrixSource> mesh = pair("9,1, 3,1,  1.0e+00", "9,1, 9,1,  2.0e+00");
    same(matrix("0 0 / 0 2"), read(mesh.get(1)));
  }

  @Test
  void refusesPairsThatCannotShareOne() {
    mentions(
        assertThrows(BadInputException.class, () -> pair("from,to~1,2", "i,j,v~1,1,6"))
            .getMessage(),
        "two kinds");
    mentions(
        assertThrows(
                BadInputException.class, () -> pair("1 1 4~1 2 5~2 1 6~3 3 7", "1 1 2~2 2 2~3 3 2"))
            .getMessage(),
        "b.txt: it may be a table");
  }
}
