<!-- Only names Orekit for Maven to fetch. The benchmark gives orekit.version and compiles with javac. -->
<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>gnsskit</groupId>
  <artifactId>bench</artifactId>
  <version>0</version>
  <dependencies>
    <dependency>
      <groupId>org.orekit</groupId>
      <artifactId>orekit</artifactId>
      <version>${orekit.version}</version>
    </dependency>
  </dependencies>
</project>
