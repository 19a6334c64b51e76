<?xml version="1.0" encoding="UTF-8"?>
<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
  <uri name="http://example.org/zoo/animals" uri="animals.ofn"/>
  <uri name="http://example.org/zoo/diets" uri="diets.rdf"/>
</catalog>
