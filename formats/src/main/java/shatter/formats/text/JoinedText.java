package shatter.formats.text;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalLong;
import shatter.formats.storage.BlockStream;
import shatter.formats.storage.Bytes;

/**
 * Several texts as one, each starting on a line of its own. Only its first lines are read in this
 * form: {@link Survey#cut} gives the tasks the members themselves.
 */
public record JoinedText(List<Bytes> members) implements Bytes {
  @Override
  public InputStream open(long offset) throws IOException {
    InputStream in = new Joined(members.iterator());
    in.readNBytes((int) offset);
    return in;
  }

  @Override
  public OptionalLong length() {
    return OptionalLong.empty();
  }

  /** The stretch of each member that belongs to this text from the start of the body on. */
  List<TextPart> bodies(TextPart body) throws IOException {
    List<TextPart> bodies = new ArrayList<>();
    long start = body.start();
    for (Bytes member : members) {
      byte[] head = start > 0 ? member.read(0, (int) start + 1) : new byte[1];
      if (head.length > start) {
        bodies.add(new TextPart(member, start, Long.MAX_VALUE, body.linesBefore()));
        start = 0;
      } else if (head.length > 0) {
        start = Math.max(0, start - head.length - (endsLine(head[head.length - 1]) ? 0 : 1));
      }
    }
    return bodies;
  }

  private static boolean endsLine(byte last) {
    return last == '\n' || last == '\r';
  }

  private static final class Joined extends BlockStream {
    private final Iterator<Bytes> members;
    private InputStream current = in;
    private byte last = '\n';

    Joined(Iterator<Bytes> members) {
      super(InputStream.nullInputStream());
      this.members = members;
    }

    @Override
    public int read(byte[] into, int at, int wanted) throws IOException {
      if (wanted == 0) {
        return 0;
      }
      int read = current.read(into, at, wanted);
      while (read < 0 && endsLine(last) && members.hasNext()) {
        current.close();
        current = members.next().open(0);
        read = current.read(into, at, wanted);
      }
      if (read < 0 && !endsLine(last)) {
        into[at] = '\n';
        read = 1;
      }
      last = read > 0 ? into[at + read - 1] : last;
      return read;
    }

    @Override
    public void close() throws IOException {
      current.close();
    }
  }
}
