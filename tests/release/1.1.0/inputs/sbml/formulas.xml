<!-- Operators whose meaning or brackets differ from those of the nearest one in a config. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model>
    <listOfParameters>
      <parameter id="remainder" constant="false"/>
      <parameter id="whole" constant="false"/>
      <parameter id="odd" constant="false"/>
      <parameter id="follows" constant="false"/>
      <parameter id="cube" constant="false"/>
      <parameter id="fourth" constant="false"/>
      <parameter id="bits" constant="false"/>
      <parameter id="power" constant="false"/>
      <parameter id="between" constant="false"/>
      <parameter id="none" constant="false"/>
      <parameter id="secant" constant="false"/>
      <parameter id="pieces" constant="false"/>
      <parameter id="undefined" constant="false"/>
      <parameter id="small" constant="false"/>
      <parameter id="third" constant="false"/>
      <parameter id="orders" constant="false"/>
      <parameter id="least" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <assignmentRule variable="remainder">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><rem/><apply><minus/><cn>7</cn></apply><cn>2</cn></apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="whole">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><quotient/><apply><minus/><cn>7</cn></apply><cn>2</cn></apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="odd">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><xor/><true/><cn>2</cn><apply><lt/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>5</cn></apply></apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="follows">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><implies/><apply><gt/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>5</cn></apply><false/></apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="cube">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><root/><degree><cn>3</cn></degree><apply><minus/><cn>8</cn></apply></apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="fourth">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><root/><degree><cn>4</cn></degree><cn>16</cn></apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="bits">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><log/><logbase><cn>2</cn></logbase><cn>8</cn></apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="power">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><minus/><apply><power/><apply><minus/><cn>2</cn></apply><cn>2</cn></apply><apply><divide/><apply><minus/><cn>1</cn><cn>3</cn></apply><apply><times/><cn>2</cn><cn>4</cn></apply></apply></apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="between">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><lt/><cn>0</cn><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>2</cn></apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="none">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><plus/><apply><plus/></apply><apply><times/></apply></apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="secant">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><divide/><apply><sec/><cn>0</cn></apply><apply><sech/><cn>0</cn></apply></apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="pieces">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <piecewise><piece><cn>1</cn><apply><gt/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>5</cn></apply></piece><piece><cn>2</cn><apply><gt/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0.5</cn></apply></piece><otherwise><cn>3</cn></otherwise></piecewise>
        </math>
      </assignmentRule>
      <assignmentRule variable="undefined">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <piecewise><piece><cn>1</cn><apply><gt/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>5</cn></apply></piece></piecewise>
        </math>
      </assignmentRule>
      <assignmentRule variable="small">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <cn type="e-notation">1.1<sep/>-7</cn>
        </math>
      </assignmentRule>
      <assignmentRule variable="third">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><divide/><cn>6</cn><cn type="rational">1<sep/>3</cn></apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="orders">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><factorial/><cn>4</cn></apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="least">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><plus/><apply><min/><cn>3</cn></apply><apply><max/><cn>1</cn><cn>2</cn><cn>4</cn></apply></apply>
        </math>
      </assignmentRule>
    </listOfRules>
  </model>
</sbml>
