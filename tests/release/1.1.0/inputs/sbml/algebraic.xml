<!-- The first rule must leave x to the second. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model>
    <listOfParameters>
      <parameter id="x" value="1" constant="false"/>
      <parameter id="y" value="1" constant="false"/>
      <parameter id="z" value="2" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <rateRule variable="z">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <cn>2</cn>
        </math>
      </rateRule>
      <algebraicRule>
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><minus/><apply><plus/><ci>x</ci><ci>y</ci></apply><cn>10</cn></apply>
        </math>
      </algebraicRule>
      <algebraicRule>
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><minus/><apply><times/><ci>x</ci><ci>x</ci></apply><ci>z</ci></apply>
        </math>
      </algebraicRule>
    </listOfRules>
  </model>
</sbml>
