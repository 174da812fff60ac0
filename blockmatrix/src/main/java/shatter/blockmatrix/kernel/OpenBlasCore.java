package shatter.blockmatrix.kernel;

import java.util.Arrays;
import java.util.Optional;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.javacpp.PointerPointer;

/**
 * The processor core that the loaded OpenBLAS chose. The binding lacks {@code
 * openblas_get_corename}, so this does what that function does: it finds the table of routines that
 * the variable {@code gotoblas} points to.
 */
final class OpenBlasCore {
  private static final String TABLES =
      """
      SAPPHIRERAPIDS COOPERLAKE SKYLAKEX ZEN HASWELL EXCAVATOR STEAMROLLER PILEDRIVER BULLDOZER
      SANDYBRIDGE BARCELONA NEHALEM CORE2 PRESCOTT
      ARMV8 ARMV8SVE A64FX CORTEXA53 CORTEXA55 CORTEXA57 EMAG8180 NEOVERSEN1 NEOVERSEN2 NEOVERSEV1
      THUNDERX THUNDERX2T99 THUNDERX3T110 TSV110
      """;

  private OpenBlasCore() {}

  /** Empty if the library does not export its tables, or chose one that is not listed here. */
  static Optional<String> chosen() {
    Pointer variable = Loader.addressof("gotoblas");
    Pointer table = variable == null ? null : new PointerPointer<Pointer>(variable).get(0);
    return table == null
        ? Optional.empty()
        : Arrays.stream(TABLES.split("\\s+"))
            .filter(
                name -> {
                  Pointer candidate = Loader.addressof("gotoblas_" + name);
                  return candidate != null && candidate.address() == table.address();
                })
            .findFirst();
  }
}
