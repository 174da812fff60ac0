package shatter.driver.journal;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import shatter.blockmatrix.Matrix;

/**
 * Durable results of finished steps. The solver is deterministic, so going on after a loss means
 * solving again and skipping each step that is found here. Calls come from many threads.
 */
public interface Journal {
  /** The key of an empty step, which a migration leaves for the plan of a diagonalization. */
  String AMPLE_NOISE = "ampleNoise";

  /** Keeps nothing. */
  Journal NONE =
      new Journal() {
        @Override
        public Optional<Entry> load(String key) {
          return Optional.empty();
        }

        @Override
        public void save(String key, Entry entry) {
          // Nothing is kept.
        }

        @Override
        public void forget(String key) {
          // Nothing was kept.
        }

        @Override
        public void forgetAll(String prefix) {
          // Nothing was kept.
        }
      };

  /** A step's result. There may be no matrices. */
  @SuppressWarnings("ArrayRecordComponent")
  record Entry(List<Matrix> matrices, double[] numbers) {}

  /** Empty if the entry is missing or damaged. The caller frees its matrices. */
  Optional<Entry> load(String key);

  /** Replaces any entry of this key. The matrices stay the caller's. */
  void save(String key, Entry entry);

  /** Removes the entry of this key, if there is one. */
  void forget(String key);

  /**
   * Removes every entry whose key starts so. A split that is made again does this to its halves.
   */
  void forgetAll(String prefix);

  /** The part whose keys start with this name, so that several solves never share a step. */
  default JournalSection section(String name) {
    return new JournalSection(this, name + "/", ConcurrentHashMap.newKeySet());
  }

  /** The saved result of a step, or else the one that is computed now and saved. */
  default <T> T step(String key, Codec<T> codec, Supplier<T> compute) {
    Optional<Entry> saved = load(key);
    if (saved.isPresent()) {
      return codec.decode(saved.get());
    }
    T result = compute.get();
    save(key, codec.encode(result));
    return result;
  }
}
