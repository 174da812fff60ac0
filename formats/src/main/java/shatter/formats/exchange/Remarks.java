package shatter.formats.exchange;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** What a reader has to tell the user, a line each. As a consumer it takes notes. */
public final class Remarks implements Consumer<String> {
  private final List<String> notes = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  /** Notes what the reader had to decide. */
  @Override
  public void accept(String note) {
    notes.add(note);
  }

  /** Notes that another matrix may have been meant. The result will warn of it too. */
  public void warn(String doubt) {
    notes.add(doubt);
    warnings.add(doubt);
  }

  public List<String> notes() {
    return List.copyOf(notes);
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }
}
