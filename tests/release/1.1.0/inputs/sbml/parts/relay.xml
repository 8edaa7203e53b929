<!-- It names a file beside itself. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1" xmlns:comp="http://www.sbml.org/sbml/level3/version1/comp/version1" comp:required="true">
  <model/>
  <comp:listOfExternalModelDefinitions>
    <comp:externalModelDefinition comp:id="inner" comp:source="growth.xml"/>
  </comp:listOfExternalModelDefinitions>
</sbml>
