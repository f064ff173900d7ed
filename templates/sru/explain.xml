{% load l10n %}{% localize off %}<explain xmlns="http://explain.z3950.org/dtd/2.0/">
  <serverInfo protocol="SRU" version="{{ version }}" transport="{{ address.scheme }}" method="GET POST SOAP">
    <host>{{ address.hostname }}</host>
    <port>{{ port }}</port>
    <database>{{ database }}</database>
  </serverInfo>
  <databaseInfo>
    <title lang="en" primary="true">Bordereau: {{ authorities|yesno:"authority,bibliographic" }} records</title>
  </databaseInfo>
  <indexInfo>{% for name, identifier in context_sets.items %}
    <set name="{{ name }}" identifier="{{ identifier }}"/>{% endfor %}{% for index in indexes %}
    <index search="true" scan="false" sort="false">
      <title>{{ index.name }}</title>
      <map><name set="{{ index.context_set }}">{{ index.name }}</name></map>
      <configInfo>{% for relation in index.relations %}<supports type="relation">{{ relation }}</supports>{% endfor %}</configInfo>
    </index>{% endfor %}
  </indexInfo>
  <schemaInfo>{% for schema in schemas %}
    <schema name="{{ schema.name }}" identifier="{{ schema.identifier }}" retrieve="true" sort="false"><title>{{ schema.title }}</title></schema>{% endfor %}
  </schemaInfo>
  <configInfo>
    <default type="numberOfRecords">{{ default_records }}</default>
    <default type="retrieveSchema">{{ schemas.0.name }}</default>
    <setting type="maximumRecords">{{ max_records }}</setting>
  </configInfo>
</explain>{% endlocalize %}
