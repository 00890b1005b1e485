<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.gemel</groupId>
    <artifactId>gemel-integrations</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>gemel-spring-boot</artifactId>
  <description>Lets Spring Boot start from a Gemel URL alone, with Data JPA too.</description>

  <dependencies>
    <dependency>
      <groupId>org.springframework</groupId>
      <artifactId>spring-context</artifactId>
      <version>6.2.19</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>dev.gemel</groupId>
      <artifactId>gemel-hibernate</artifactId>
      <version>${project.version}</version>
      <!-- An application that uses JPA brings its own. -->
      <exclusions>
        <exclusion>
          <groupId>org.hibernate.orm</groupId>
          <artifactId>hibernate-core</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>
</project>
