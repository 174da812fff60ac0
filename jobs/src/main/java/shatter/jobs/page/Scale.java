package shatter.jobs.page;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;

/** One axis of a picture: the values from low to high, drawn from one pixel to another. */
public record Scale(double low, double high, double fromPixel, double toPixel) {
  /** Where a value is drawn. */
  public double pixel(double value) {
    return fromPixel + (value - low) / (high - low) * (toPixel - fromPixel);
  }

  /** The value that is drawn at a pixel. */
  public double value(double pixel) {
    return low + (pixel - fromPixel) / (toPixel - fromPixel) * (high - low);
  }

  /** Whether the value is on the axis. */
  public boolean contains(double value) {
    return value >= low && value <= high;
  }

  /** Three to seven round values. They are decimal, so their labels are exact at any scale. */
  public List<BigDecimal> ticks() {
    double rough = (high - low) / 7;
    int decade = (int) Math.floor(Math.log10(rough));
    double digit = rough / Math.pow(10, decade);
    BigDecimal step = BigDecimal.valueOf(digit <= 2 ? 2 : digit <= 5 ? 5 : 10, -decade);
    List<BigDecimal> ticks = new ArrayList<>();
    BigDecimal first = BigDecimal.valueOf(low).divide(step, 0, RoundingMode.CEILING).multiply(step);
    for (BigDecimal tick = first; tick.doubleValue() <= high; tick = tick.add(step)) {
      ticks.add(tick);
    }
    return ticks;
  }

  /** A tick as text: plain where that is short, otherwise with an exponent. */
  public static String label(BigDecimal tick) {
    BigDecimal stripped = tick.stripTrailingZeros();
    String plain = stripped.toPlainString();
    String text = plain.length() <= 8 ? plain : stripped.toString().replace("E+", "E");
    return text.replace('E', 'e').replace('-', '−');
  }
}
