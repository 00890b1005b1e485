<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.gemel</groupId>
    <artifactId>gemel-integrations</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>gemel-hibernate</artifactId>
  <description>The Hibernate dialect.</description>

  <properties>
    <hibernate.version>7.4.17.Final</hibernate.version>
    <!-- Away from UTC, so that a date shifted by the zone shows. -->
    <test.jvmArgs>-Xmx1g -XX:TieredStopAtLevel=1 -Duser.timezone=America/New_York</test.jvmArgs>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.hibernate.orm</groupId>
      <artifactId>hibernate-core</artifactId>
      <version>${hibernate.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.hibernate.orm</groupId>
      <artifactId>hibernate-community-dialects</artifactId>
      <version>${hibernate.version}</version>
    </dependency>
    <dependency>
      <groupId>org.xerial</groupId>
      <artifactId>sqlite-jdbc</artifactId>
      <version>3.54.1.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <!-- The stand-in for a class of Hibernate 6 is read from the source path, and gives no class file. -->
          <excludes>
            <exclude>org/hibernate/**</exclude>
          </excludes>
          <implicit>none</implicit>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
