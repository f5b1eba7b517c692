package spbm.position.feed;

import java.io.InputStream;

/** Standard input, which has only one end. */
public record StandardInputFeed() implements Feed {
  @Override
  public String name() {
    return "standard input";
  }

  @Override
  public InputStream open() {
    return System.in;
  }

  @Override
  public String remedy() {
    return "check the program that feeds it";
  }

  @Override
  public boolean reopens() {
    return false;
  }
}
