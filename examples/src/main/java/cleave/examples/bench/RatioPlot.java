package cleave.examples.bench;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

/** MLlib's time over Cleave's as bars on a logarithmic axis, which start at 1. */
final class RatioPlot {
  private static final int WIDTH = 720;
  private static final int LEFT = 190;
  private static final int AXIS = 470;
  private static final int TOP = 30;
  private static final int PITCH = 34;
  private static final int BAR = 13;
  private static final List<String> FITS = List.of("first fit", "second fit");
  private static final List<String> COLOURS = List.of("#2b6cb0", "#dd8a2c");

  private final StringBuilder svg = new StringBuilder();

  /** The axis runs between these powers of 2. */
  private final int least;

  private final int greatest;

  private RatioPlot(List<Standing> standings) {
    DoubleSummaryStatistics powers =
        standings.stream()
            .flatMapToDouble(
                each -> DoubleStream.concat(each.ratio(0).stream(), each.ratio(1).stream()))
            .map(ratio -> Math.log(ratio) / Math.log(2))
            .summaryStatistics();
    least = (int) Math.floor(Math.min(0, powers.getMin()));
    greatest = (int) Math.ceil(Math.max(1, powers.getMax()));
  }

  static String of(List<Standing> standings) {
    return new RatioPlot(standings).draw(standings);
  }

  private String draw(List<Standing> standings) {
    int bottom = TOP + PITCH * standings.size();
    add(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" font-family=\"sans-serif\" font-size=\"13\" role=\"img\">",
        WIDTH, bottom + 26);
    add("<title>MLlib's time at its defaults over Cleave's, by case</title>");
    add("<rect width=\"%d\" height=\"%d\" fill=\"white\"/>", WIDTH, bottom + 26);
    for (int power = least; power <= greatest; power++) {
      double ratio = Math.pow(2, power);
      add("<path d=\"M%.0f %dV%d\" stroke=\"#ccc\"/>", x(ratio), TOP - 4, bottom);
      text(x(ratio), bottom + 16, "middle", (power < 0 ? "1/" : "") + (1 << Math.abs(power)) + "×");
    }
    for (int fit = 0; fit < FITS.size(); fit++) {
      bar(LEFT + 110 * fit, LEFT + 110 * fit + BAR, 6, fit, FITS.get(fit));
    }
    for (int k = 0; k < standings.size(); k++) {
      int y = TOP + PITCH * k;
      text(LEFT - 8, y + BAR + 4, "end", standings.get(k).fitCase().name().replaceAll("[<&]", "_"));
      if (standings.get(k).unfinished()) {
        text(x(1) + 5, y + BAR + 4, "start", standings.get(k).loss());
      }
      for (int fit = 0; fit < FITS.size(); fit++) {
        OptionalDouble ratio = standings.get(k).ratio(fit);
        if (ratio.isPresent()) {
          double end = x(ratio.getAsDouble());
          bar(
              Math.min(x(1), end),
              Math.max(x(1), end),
              y + fit * (BAR + 1),
              fit,
              Standing.times(ratio));
        }
      }
    }
    return svg.append("</svg>\n").toString();
  }

  private double x(double ratio) {
    return LEFT + AXIS * (Math.log(ratio) / Math.log(2) - least) / (greatest - least);
  }

  private void bar(double from, double to, int y, int fit, String caption) {
    add(
        "<rect x=\"%.0f\" y=\"%d\" width=\"%.0f\" height=\"%d\" fill=\"%s\"/>",
        from, y, to - from, BAR, COLOURS.get(fit));
    text(to + 5, y + BAR - 2, "start", caption);
  }

  private void text(double x, int y, String anchor, String text) {
    add("<text x=\"%.0f\" y=\"%d\" text-anchor=\"%s\">%s</text>", x, y, anchor, text);
  }

  @SuppressWarnings("AnnotateFormatMethod") // the annotation is not on the class path
  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
