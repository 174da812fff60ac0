package shatter.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The library's page and its Javadoc are true. */
class LibraryDocsTest {
  private static final String CLASS_PATH = System.getProperty("java.class.path");
  private static final Pattern EXAMPLE =
      Pattern.compile(
          "```(java|scala)\n(.*?(?:class|object) (\\w+).*?// Gives: (.*?))\n```", Pattern.DOTALL);

  @TempDir Path folder;

  @Test
  void theExamplesCompileAndGiveWhatTheySay() throws Exception {
    String page = Files.readString(Path.of("../docs/library.md"));
    List<MatchResult> examples = EXAMPLE.matcher(page).results().toList();
    assertEquals(page.split("```").length / 2, examples.size());
    try (SparkSession spark = SparkSession.builder().master("local[2]").getOrCreate();
        URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
      for (MatchResult example : examples) {
        Path source = folder.resolve(example.group(3) + "." + example.group(1));
        Files.writeString(source, example.group(2));
        String[] arguments = {"-cp", CLASS_PATH, "-d", folder.toString(), source.toString()};
        assertTrue(
            example.group(1).equals("java")
                ? run("javac", Stream.concat(Stream.of("-proc:none"), Stream.of(arguments)))
                : scala.tools.nsc.Main.process(arguments));
        Class<?> program = loader.loadClass(example.group(3));
        assertEquals(
            example.group(4), program.getMethod("run", SparkSession.class).invoke(null, spark));
      }
    }
  }

  @Test
  void javadocBuildsWithoutWarning() {
    String options = "-quiet -Xdoclint:all -Werror -encoding UTF-8 -sourcepath src/main/java";
    Stream<String> places = Stream.of("-cp", CLASS_PATH, "-d", folder.toString(), "shatter.api");
    assertTrue(run("javadoc", Stream.concat(Stream.of(options.split(" ")), places)));
    assertTrue(Files.exists(folder.resolve("shatter/api/Eigensolver.html")));
  }

  private static boolean run(String tool, Stream<String> arguments) {
    ToolProvider provider = ToolProvider.findFirst(tool).orElseThrow();
    return provider.run(System.out, System.err, arguments.toArray(String[]::new)) == 0;
  }
}
