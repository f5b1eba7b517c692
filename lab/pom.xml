<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>spbm</groupId>
    <artifactId>spbm</artifactId>
    <version>1.0.0</version>
  </parent>
  <artifactId>spbm-lab</artifactId>

  <properties>
    <main.class>spbm.lab.Lab</main.class>
  </properties>

  <dependencies>
    <dependency>
      <groupId>spbm</groupId>
      <artifactId>spbm-routing</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>spbm</groupId>
      <artifactId>spbm-control</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>ch.qos.logback</groupId>
      <artifactId>logback-classic</artifactId>
    </dependency>
    <dependency>
      <groupId>com.github.jnr</groupId>
      <artifactId>jnr-ffi</artifactId>
    </dependency>
  </dependencies>
</project>
