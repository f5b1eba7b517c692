<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>spbm</groupId>
    <artifactId>spbm</artifactId>
    <version>1.1.0</version>
  </parent>
  <artifactId>spbm-control</artifactId>

  <properties>
    <main.class>spbm.control.Spbmctl</main.class>
  </properties>

  <dependencies>
    <dependency>
      <groupId>spbm</groupId>
      <artifactId>spbm-common</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
    </dependency>
  </dependencies>
</project>
