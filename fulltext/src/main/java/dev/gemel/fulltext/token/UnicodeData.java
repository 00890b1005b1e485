package dev.gemel.fulltext.token;

/**
 * The character data of Unicode 6.1, as SQLite's tokenizers show it. The JDK's own would not do: it changes with each
 * release, and a row must be deleted with the tokens that it was indexed with. Numbers are hexadecimal.
 */
final class UnicodeData {
    /** Where each run of one general category begins. {@code --} is none. */
    static final String CATEGORIES = """
            0Cc 20Zs 21Po 24Sc 25Po 28Ps 29Pe 2aPo 2bSm 2cPo 2dPd 2ePo 30Nd 3aPo 3cSm 3fPo 41Lu 5bPs 5cPo 5dPe 5eSk
            5fPc 60Sk 61Ll 7bPs 7cSm 7dPe 7eSm 7fCc a0Zs a1Po a2Sc a6So a7Po a8Sk a9So aaLo abPi acSm adCf aeSo afSk
            b0So b1Sm b2No b4Sk b5Ll b6Po b8Sk b9No baLo bbPf bcNo bfPo c0Lu d7Sm d8Lu dfLl f7Sm f8Ll 100Lu 101Ll
            102Lu 103Ll 104Lu 105Ll 106Lu 107Ll 108Lu 109Ll 10aLu 10bLl 10cLu 10dLl 10eLu 10fLl 110Lu 111Ll 112Lu
            113Ll 114Lu 115Ll 116Lu 117Ll 118Lu 119Ll 11aLu 11bLl 11cLu 11dLl 11eLu 11fLl 120Lu 121Ll 122Lu 123Ll
            124Lu 125Ll 126Lu 127Ll 128Lu 129Ll 12aLu 12bLl 12cLu 12dLl 12eLu 12fLl 130Lu 131Ll 132Lu 133Ll 134Lu
            135Ll 136Lu 137Ll 139Lu 13aLl 13bLu 13cLl 13dLu 13eLl 13fLu 140Ll 141Lu 142Ll 143Lu 144Ll 145Lu 146Ll
            147Lu 148Ll 14aLu 14bLl 14cLu 14dLl 14eLu 14fLl 150Lu 151Ll 152Lu 153Ll 154Lu 155Ll 156Lu 157Ll 158Lu
            159Ll 15aLu 15bLl 15cLu 15dLl 15eLu 15fLl 160Lu 161Ll 162Lu 163Ll 164Lu 165Ll 166Lu 167Ll 168Lu 169Ll
            16aLu 16bLl 16cLu 16dLl 16eLu 16fLl 170Lu 171Ll 172Lu 173Ll 174Lu 175Ll 176Lu 177Ll 178Lu 17aLl 17bLu
            17cLl 17dLu 17eLl 181Lu 183Ll 184Lu 185Ll 186Lu 188Ll 189Lu 18cLl 18eLu 192Ll 193Lu 195Ll 196Lu 199Ll
            19cLu 19eLl 19fLu 1a1Ll 1a2Lu 1a3Ll 1a4Lu 1a5Ll 1a6Lu 1a8Ll 1a9Lu 1aaLl 1acLu 1adLl 1aeLu 1b0Ll 1b1Lu
            1b4Ll 1b5Lu 1b6Ll 1b7Lu 1b9Ll 1bbLo 1bcLu 1bdLl 1c0Lo 1c4Lu 1c5Lt 1c6Ll 1c7Lu 1c8Lt 1c9Ll 1caLu 1cbLt
            1ccLl 1cdLu 1ceLl 1cfLu 1d0Ll 1d1Lu 1d2Ll 1d3Lu 1d4Ll 1d5Lu 1d6Ll 1d7Lu 1d8Ll 1d9Lu 1daLl 1dbLu 1dcLl
            1deLu 1dfLl 1e0Lu 1e1Ll 1e2Lu 1e3Ll 1e4Lu 1e5Ll 1e6Lu 1e7Ll 1e8Lu 1e9Ll 1eaLu 1ebLl 1ecLu 1edLl 1eeLu
            1efLl 1f1Lu 1f2Lt 1f3Ll 1f4Lu 1f5Ll 1f6Lu 1f9Ll 1faLu 1fbLl 1fcLu 1fdLl 1feLu 1ffLl 200Lu 201Ll 202Lu
            203Ll 204Lu 205Ll 206Lu 207Ll 208Lu 209Ll 20aLu 20bLl 20cLu 20dLl 20eLu 20fLl 210Lu 211Ll 212Lu 213Ll
            214Lu 215Ll 216Lu 217Ll 218Lu 219Ll 21aLu 21bLl 21cLu 21dLl 21eLu 21fLl 220Lu 221Ll 222Lu 223Ll 224Lu
            225Ll 226Lu 227Ll 228Lu 229Ll 22aLu 22bLl 22cLu 22dLl 22eLu 22fLl 230Lu 231Ll 232Lu 233Ll 23aLu 23cLl
            23dLu 23fLl 241Lu 242Ll 243Lu 247Ll 248Lu 249Ll 24aLu 24bLl 24cLu 24dLl 24eLu 24fLl 294Lo 295Ll 2b0Lm
            2c2Sk 2c6Lm 2d2Sk 2e0Lm 2e5Sk 2ecLm 2edSk 2eeLm 2efSk 300Mn 370Lu 371Ll 372Lu 373Ll 374Lm 375Sk 376Lu
            377Ll 378-- 37aLm 37bLl 37ePo 37f-- 384Sk 386Lu 387Po 388Lu 38b-- 38cLu 38d-- 38eLu 390Ll 391Lu 3a2--
            3a3Lu 3acLl 3cfLu 3d0Ll 3d2Lu 3d5Ll 3d8Lu 3d9Ll 3daLu 3dbLl 3dcLu 3ddLl 3deLu 3dfLl 3e0Lu 3e1Ll 3e2Lu
            3e3Ll 3e4Lu 3e5Ll 3e6Lu 3e7Ll 3e8Lu 3e9Ll 3eaLu 3ebLl 3ecLu 3edLl 3eeLu 3efLl 3f4Lu 3f5Ll 3f6Sm 3f7Lu
            3f8Ll 3f9Lu 3fbLl 3fdLu 430Ll 460Lu 461Ll 462Lu 463Ll 464Lu 465Ll 466Lu 467Ll 468Lu 469Ll 46aLu 46bLl
            46cLu 46dLl 46eLu 46fLl 470Lu 471Ll 472Lu 473Ll 474Lu 475Ll 476Lu 477Ll 478Lu 479Ll 47aLu 47bLl 47cLu
            47dLl 47eLu 47fLl 480Lu 481Ll 482So 483Mn 488Me 48aLu 48bLl 48cLu 48dLl 48eLu 48fLl 490Lu 491Ll 492Lu
            493Ll 494Lu 495Ll 496Lu 497Ll 498Lu 499Ll 49aLu 49bLl 49cLu 49dLl 49eLu 49fLl 4a0Lu 4a1Ll 4a2Lu 4a3Ll
            4a4Lu 4a5Ll 4a6Lu 4a7Ll 4a8Lu 4a9Ll 4aaLu 4abLl 4acLu 4adLl 4aeLu 4afLl 4b0Lu 4b1Ll 4b2Lu 4b3Ll 4b4Lu
            4b5Ll 4b6Lu 4b7Ll 4b8Lu 4b9Ll 4baLu 4bbLl 4bcLu 4bdLl 4beLu 4bfLl 4c0Lu 4c2Ll 4c3Lu 4c4Ll 4c5Lu 4c6Ll
            4c7Lu 4c8Ll 4c9Lu 4caLl 4cbLu 4ccLl 4cdLu 4ceLl 4d0Lu 4d1Ll 4d2Lu 4d3Ll 4d4Lu 4d5Ll 4d6Lu 4d7Ll 4d8Lu
            4d9Ll 4daLu 4dbLl 4dcLu 4ddLl 4deLu 4dfLl 4e0Lu 4e1Ll 4e2Lu 4e3Ll 4e4Lu 4e5Ll 4e6Lu 4e7Ll 4e8Lu 4e9Ll
            4eaLu 4ebLl 4ecLu 4edLl 4eeLu 4efLl 4f0Lu 4f1Ll 4f2Lu 4f3Ll 4f4Lu 4f5Ll 4f6Lu 4f7Ll 4f8Lu 4f9Ll 4faLu
            4fbLl 4fcLu 4fdLl 4feLu 4ffLl 500Lu 501Ll 502Lu 503Ll 504Lu 505Ll 506Lu 507Ll 508Lu 509Ll 50aLu 50bLl
            50cLu 50dLl 50eLu 50fLl 510Lu 511Ll 512Lu 513Ll 514Lu 515Ll 516Lu 517Ll 518Lu 519Ll 51aLu 51bLl 51cLu
            51dLl 51eLu 51fLl 520Lu 521Ll 522Lu 523Ll 524Lu 525Ll 526Lu 527Ll 528-- 531Lu 557-- 559Lm 55aPo 560--
            561Ll 588-- 589Po 58aPd 58b-- 58fSc 590-- 591Mn 5bePd 5bfMn 5c0Po 5c1Mn 5c3Po 5c4Mn 5c6Po 5c7Mn 5c8--
            5d0Lo 5eb-- 5f0Lo 5f3Po 5f5-- 600Cf 605-- 606Sm 609Po 60bSc 60cPo 60eSo 610Mn 61bPo 61c-- 61ePo 620Lo
            640Lm 641Lo 64bMn 660Nd 66aPo 66eLo 670Mn 671Lo 6d4Po 6d5Lo 6d6Mn 6ddCf 6deSo 6dfMn 6e5Lm 6e7Mn 6e9So
            6eaMn 6eeLo 6f0Nd 6faLo 6fdSo 6ffLo 700Po 70e-- 70fCf 710Lo 711Mn 712Lo 730Mn 74b-- 74dLo 7a6Mn 7b1Lo
            7b2-- 7c0Nd 7caLo 7ebMn 7f4Lm 7f6So 7f7Po 7faLm 7fb-- 800Lo 816Mn 81aLm 81bMn 824Lm 825Mn 828Lm 829Mn
            82e-- 830Po 83f-- 840Lo 859Mn 85c-- 85ePo 85f-- 8a0Lo 8a1-- 8a2Lo 8ad-- 8e4Mn 8ff-- 900Mn 903Mc 904Lo
            93aMn 93bMc 93cMn 93dLo 93eMc 941Mn 949Mc 94dMn 94eMc 950Lo 951Mn 958Lo 962Mn 964Po 966Nd 970Po 971Lm
            972Lo 978-- 979Lo 980-- 981Mn 982Mc 984-- 985Lo 98d-- 98fLo 991-- 993Lo 9a9-- 9aaLo 9b1-- 9b2Lo 9b3--
            9b6Lo 9ba-- 9bcMn 9bdLo 9beMc 9c1Mn 9c5-- 9c7Mc 9c9-- 9cbMc 9cdMn 9ceLo 9cf-- 9d7Mc 9d8-- 9dcLo 9de--
            9dfLo 9e2Mn 9e4-- 9e6Nd 9f0Lo 9f2Sc 9f4No 9faSo 9fbSc 9fc-- a01Mn a03Mc a04-- a05Lo a0b-- a0fLo a11--
            a13Lo a29-- a2aLo a31-- a32Lo a34-- a35Lo a37-- a38Lo a3a-- a3cMn a3d-- a3eMc a41Mn a43-- a47Mn a49--
            a4bMn a4e-- a51Mn a52-- a59Lo a5d-- a5eLo a5f-- a66Nd a70Mn a72Lo a75Mn a76-- a81Mn a83Mc a84-- a85Lo
            a8e-- a8fLo a92-- a93Lo aa9-- aaaLo ab1-- ab2Lo ab4-- ab5Lo aba-- abcMn abdLo abeMc ac1Mn ac6-- ac7Mn
            ac9Mc aca-- acbMc acdMn ace-- ad0Lo ad1-- ae0Lo ae2Mn ae4-- ae6Nd af0Po af1Sc af2-- b01Mn b02Mc b04--
            b05Lo b0d-- b0fLo b11-- b13Lo b29-- b2aLo b31-- b32Lo b34-- b35Lo b3a-- b3cMn b3dLo b3eMc b3fMn b40Mc
            b41Mn b45-- b47Mc b49-- b4bMc b4dMn b4e-- b56Mn b57Mc b58-- b5cLo b5e-- b5fLo b62Mn b64-- b66Nd b70So
            b71Lo b72No b78-- b82Mn b83Lo b84-- b85Lo b8b-- b8eLo b91-- b92Lo b96-- b99Lo b9b-- b9cLo b9d-- b9eLo
            ba0-- ba3Lo ba5-- ba8Lo bab-- baeLo bba-- bbeMc bc0Mn bc1Mc bc3-- bc6Mc bc9-- bcaMc bcdMn bce-- bd0Lo
            bd1-- bd7Mc bd8-- be6Nd bf0No bf3So bf9Sc bfaSo bfb-- c01Mc c04-- c05Lo c0d-- c0eLo c11-- c12Lo c29--
            c2aLo c34-- c35Lo c3a-- c3dLo c3eMn c41Mc c45-- c46Mn c49-- c4aMn c4e-- c55Mn c57-- c58Lo c5a-- c60Lo
            c62Mn c64-- c66Nd c70-- c78No c7fSo c80-- c82Mc c84-- c85Lo c8d-- c8eLo c91-- c92Lo ca9-- caaLo cb4--
            cb5Lo cba-- cbcMn cbdLo cbeMc cbfMn cc0Mc cc5-- cc6Mn cc7Mc cc9-- ccaMc cccMn cce-- cd5Mc cd7-- cdeLo
            cdf-- ce0Lo ce2Mn ce4-- ce6Nd cf0-- cf1Lo cf3-- d02Mc d04-- d05Lo d0d-- d0eLo d11-- d12Lo d3b-- d3dLo
            d3eMc d41Mn d45-- d46Mc d49-- d4aMc d4dMn d4eLo d4f-- d57Mc d58-- d60Lo d62Mn d64-- d66Nd d70No d76--
            d79So d7aLo d80-- d82Mc d84-- d85Lo d97-- d9aLo db2-- db3Lo dbc-- dbdLo dbe-- dc0Lo dc7-- dcaMn dcb--
            dcfMc dd2Mn dd5-- dd6Mn dd7-- dd8Mc de0-- df2Mc df4Po df5-- e01Lo e31Mn e32Lo e34Mn e3b-- e3fSc e40Lo
            e46Lm e47Mn e4fPo e50Nd e5aPo e5c-- e81Lo e83-- e84Lo e85-- e87Lo e89-- e8aLo e8b-- e8dLo e8e-- e94Lo
            e98-- e99Lo ea0-- ea1Lo ea4-- ea5Lo ea6-- ea7Lo ea8-- eaaLo eac-- eadLo eb1Mn eb2Lo eb4Mn eba-- ebbMn
            ebdLo ebe-- ec0Lo ec5-- ec6Lm ec7-- ec8Mn ece-- ed0Nd eda-- edcLo ee0-- f00Lo f01So f04Po f13So f14Po
            f15So f18Mn f1aSo f20Nd f2aNo f34So f35Mn f36So f37Mn f38So f39Mn f3aPs f3bPe f3cPs f3dPe f3eMc f40Lo
            f48-- f49Lo f6d-- f71Mn f7fMc f80Mn f85Po f86Mn f88Lo f8dMn f98-- f99Mn fbd-- fbeSo fc6Mn fc7So fcd--
            fceSo fd0Po fd5So fd9Po fdb-- 1000Lo 102bMc 102dMn 1031Mc 1032Mn 1038Mc 1039Mn 103bMc 103dMn 103fLo
            1040Nd 104aPo 1050Lo 1056Mc 1058Mn 105aLo 105eMn 1061Lo 1062Mc 1065Lo 1067Mc 106eLo 1071Mn 1075Lo 1082Mn
            1083Mc 1085Mn 1087Mc 108dMn 108eLo 108fMc 1090Nd 109aMc 109dMn 109eSo 10a0Lu 10c6-- 10c7Lu 10c8-- 10cdLu
            10ce-- 10d0Lo 10fbPo 10fcLm 10fdLo 1249-- 124aLo 124e-- 1250Lo 1257-- 1258Lo 1259-- 125aLo 125e-- 1260Lo
            1289-- 128aLo 128e-- 1290Lo 12b1-- 12b2Lo 12b6-- 12b8Lo 12bf-- 12c0Lo 12c1-- 12c2Lo 12c6-- 12c8Lo 12d7--
            12d8Lo 1311-- 1312Lo 1316-- 1318Lo 135b-- 135dMn 1360Po 1369No 137d-- 1380Lo 1390So 139a-- 13a0Lo 13f5--
            1400Pd 1401Lo 166dPo 166fLo 1680Zs 1681Lo 169bPs 169cPe 169d-- 16a0Lo 16ebPo 16eeNl 16f1-- 1700Lo 170d--
            170eLo 1712Mn 1715-- 1720Lo 1732Mn 1735Po 1737-- 1740Lo 1752Mn 1754-- 1760Lo 176d-- 176eLo 1771-- 1772Mn
            1774-- 1780Lo 17b4Mn 17b6Mc 17b7Mn 17beMc 17c6Mn 17c7Mc 17c9Mn 17d4Po 17d7Lm 17d8Po 17dbSc 17dcLo 17ddMn
            17de-- 17e0Nd 17ea-- 17f0No 17fa-- 1800Po 1806Pd 1807Po 180bMn 180eZs 180f-- 1810Nd 181a-- 1820Lo 1843Lm
            1844Lo 1878-- 1880Lo 18a9Mn 18aaLo 18ab-- 18b0Lo 18f6-- 1900Lo 191d-- 1920Mn 1923Mc 1927Mn 1929Mc 192c--
            1930Mc 1932Mn 1933Mc 1939Mn 193c-- 1940So 1941-- 1944Po 1946Nd 1950Lo 196e-- 1970Lo 1975-- 1980Lo 19ac--
            19b0Mc 19c1Lo 19c8Mc 19ca-- 19d0Nd 19daNo 19db-- 19deSo 1a00Lo 1a17Mn 1a19Mc 1a1c-- 1a1ePo 1a20Lo 1a55Mc
            1a56Mn 1a57Mc 1a58Mn 1a5f-- 1a60Mn 1a61Mc 1a62Mn 1a63Mc 1a65Mn 1a6dMc 1a73Mn 1a7d-- 1a7fMn 1a80Nd 1a8a--
            1a90Nd 1a9a-- 1aa0Po 1aa7Lm 1aa8Po 1aae-- 1b00Mn 1b04Mc 1b05Lo 1b34Mn 1b35Mc 1b36Mn 1b3bMc 1b3cMn 1b3dMc
            1b42Mn 1b43Mc 1b45Lo 1b4c-- 1b50Nd 1b5aPo 1b61So 1b6bMn 1b74So 1b7d-- 1b80Mn 1b82Mc 1b83Lo 1ba1Mc 1ba2Mn
            1ba6Mc 1ba8Mn 1baaMc 1babMn 1bacMc 1baeLo 1bb0Nd 1bbaLo 1be6Mn 1be7Mc 1be8Mn 1beaMc 1bedMn 1beeMc 1befMn
            1bf2Mc 1bf4-- 1bfcPo 1c00Lo 1c24Mc 1c2cMn 1c34Mc 1c36Mn 1c38-- 1c3bPo 1c40Nd 1c4a-- 1c4dLo 1c50Nd 1c5aLo
            1c78Lm 1c7ePo 1c80-- 1cc0Po 1cc8-- 1cd0Mn 1cd3Po 1cd4Mn 1ce1Mc 1ce2Mn 1ce9Lo 1cedMn 1ceeLo 1cf2Mc 1cf4Mn
            1cf5Lo 1cf7-- 1d00Ll 1d2cLm 1d6bLl 1d78Lm 1d79Ll 1d9bLm 1dc0Mn 1de7-- 1dfcMn 1e00Lu 1e01Ll 1e02Lu 1e03Ll
            1e04Lu 1e05Ll 1e06Lu 1e07Ll 1e08Lu 1e09Ll 1e0aLu 1e0bLl 1e0cLu 1e0dLl 1e0eLu 1e0fLl 1e10Lu 1e11Ll 1e12Lu
            1e13Ll 1e14Lu 1e15Ll 1e16Lu 1e17Ll 1e18Lu 1e19Ll 1e1aLu 1e1bLl 1e1cLu 1e1dLl 1e1eLu 1e1fLl 1e20Lu 1e21Ll
            1e22Lu 1e23Ll 1e24Lu 1e25Ll 1e26Lu 1e27Ll 1e28Lu 1e29Ll 1e2aLu 1e2bLl 1e2cLu 1e2dLl 1e2eLu 1e2fLl 1e30Lu
            1e31Ll 1e32Lu 1e33Ll 1e34Lu 1e35Ll 1e36Lu 1e37Ll 1e38Lu 1e39Ll 1e3aLu 1e3bLl 1e3cLu 1e3dLl 1e3eLu 1e3fLl
            1e40Lu 1e41Ll 1e42Lu 1e43Ll 1e44Lu 1e45Ll 1e46Lu 1e47Ll 1e48Lu 1e49Ll 1e4aLu 1e4bLl 1e4cLu 1e4dLl 1e4eLu
            1e4fLl 1e50Lu 1e51Ll 1e52Lu 1e53Ll 1e54Lu 1e55Ll 1e56Lu 1e57Ll 1e58Lu 1e59Ll 1e5aLu 1e5bLl 1e5cLu 1e5dLl
            1e5eLu 1e5fLl 1e60Lu 1e61Ll 1e62Lu 1e63Ll 1e64Lu 1e65Ll 1e66Lu 1e67Ll 1e68Lu 1e69Ll 1e6aLu 1e6bLl 1e6cLu
            1e6dLl 1e6eLu 1e6fLl 1e70Lu 1e71Ll 1e72Lu 1e73Ll 1e74Lu 1e75Ll 1e76Lu 1e77Ll 1e78Lu 1e79Ll 1e7aLu 1e7bLl
            1e7cLu 1e7dLl 1e7eLu 1e7fLl 1e80Lu 1e81Ll 1e82Lu 1e83Ll 1e84Lu 1e85Ll 1e86Lu 1e87Ll 1e88Lu 1e89Ll 1e8aLu
            1e8bLl 1e8cLu 1e8dLl 1e8eLu 1e8fLl 1e90Lu 1e91Ll 1e92Lu 1e93Ll 1e94Lu 1e95Ll 1e9eLu 1e9fLl 1ea0Lu 1ea1Ll
            1ea2Lu 1ea3Ll 1ea4Lu 1ea5Ll 1ea6Lu 1ea7Ll 1ea8Lu 1ea9Ll 1eaaLu 1eabLl 1eacLu 1eadLl 1eaeLu 1eafLl 1eb0Lu
            1eb1Ll 1eb2Lu 1eb3Ll 1eb4Lu 1eb5Ll 1eb6Lu 1eb7Ll 1eb8Lu 1eb9Ll 1ebaLu 1ebbLl 1ebcLu 1ebdLl 1ebeLu 1ebfLl
            1ec0Lu 1ec1Ll 1ec2Lu 1ec3Ll 1ec4Lu 1ec5Ll 1ec6Lu 1ec7Ll 1ec8Lu 1ec9Ll 1ecaLu 1ecbLl 1eccLu 1ecdLl 1eceLu
            1ecfLl 1ed0Lu 1ed1Ll 1ed2Lu 1ed3Ll 1ed4Lu 1ed5Ll 1ed6Lu 1ed7Ll 1ed8Lu 1ed9Ll 1edaLu 1edbLl 1edcLu 1eddLl
            1edeLu 1edfLl 1ee0Lu 1ee1Ll 1ee2Lu 1ee3Ll 1ee4Lu 1ee5Ll 1ee6Lu 1ee7Ll 1ee8Lu 1ee9Ll 1eeaLu 1eebLl 1eecLu
            1eedLl 1eeeLu 1eefLl 1ef0Lu 1ef1Ll 1ef2Lu 1ef3Ll 1ef4Lu 1ef5Ll 1ef6Lu 1ef7Ll 1ef8Lu 1ef9Ll 1efaLu 1efbLl
            1efcLu 1efdLl 1efeLu 1effLl 1f08Lu 1f10Ll 1f16-- 1f18Lu 1f1e-- 1f20Ll 1f28Lu 1f30Ll 1f38Lu 1f40Ll 1f46--
            1f48Lu 1f4e-- 1f50Ll 1f58-- 1f59Lu 1f5a-- 1f5bLu 1f5c-- 1f5dLu 1f5e-- 1f5fLu 1f60Ll 1f68Lu 1f70Ll 1f7e--
            1f80Ll 1f88Lt 1f90Ll 1f98Lt 1fa0Ll 1fa8Lt 1fb0Ll 1fb5-- 1fb6Ll 1fb8Lu 1fbcLt 1fbdSk 1fbeLl 1fbfSk 1fc2Ll
            1fc5-- 1fc6Ll 1fc8Lu 1fccLt 1fcdSk 1fd0Ll 1fd4-- 1fd6Ll 1fd8Lu 1fdc-- 1fddSk 1fe0Ll 1fe8Lu 1fedSk 1ff0--
            1ff2Ll 1ff5-- 1ff6Ll 1ff8Lu 1ffcLt 1ffdSk 1fff-- 2000Zs 200bCf 2010Pd 2016Po 2018Pi 2019Pf 201aPs 201bPi
            201dPf 201ePs 201fPi 2020Po 2028Zl 2029Zp 202aCf 202fZs 2030Po 2039Pi 203aPf 203bPo 203fPc 2041Po 2044Sm
            2045Ps 2046Pe 2047Po 2052Sm 2053Po 2054Pc 2055Po 205fZs 2060Cf 2065-- 206aCf 2070No 2071Lm 2072-- 2074No
            207aSm 207dPs 207ePe 207fLm 2080No 208aSm 208dPs 208ePe 208f-- 2090Lm 209d-- 20a0Sc 20ba-- 20d0Mn 20ddMe
            20e1Mn 20e2Me 20e5Mn 20f1-- 2100So 2102Lu 2103So 2107Lu 2108So 210aLl 210bLu 210eLl 2110Lu 2113Ll 2114So
            2115Lu 2116So 2118Sm 2119Lu 211eSo 2124Lu 2125So 2126Lu 2127So 2128Lu 2129So 212aLu 212eSo 212fLl 2130Lu
            2134Ll 2135Lo 2139Ll 213aSo 213cLl 213eLu 2140Sm 2145Lu 2146Ll 214aSo 214bSm 214cSo 214eLl 214fSo 2150No
            2160Nl 2183Lu 2184Ll 2185Nl 2189No 218a-- 2190Sm 2195So 219aSm 219cSo 21a0Sm 21a1So 21a3Sm 21a4So 21a6Sm
            21a7So 21aeSm 21afSo 21ceSm 21d0So 21d2Sm 21d3So 21d4Sm 21d5So 21f4Sm 2300So 2308Sm 230cSo 2320Sm 2322So
            2329Ps 232aPe 232bSo 237cSm 237dSo 239bSm 23b4So 23dcSm 23e2So 23f4-- 2400So 2427-- 2440So 244b-- 2460No
            249cSo 24eaNo 2500So 25b7Sm 25b8So 25c1Sm 25c2So 25f8Sm 2600So 266fSm 2670So 2700-- 2701So 2768Ps 2769Pe
            276aPs 276bPe 276cPs 276dPe 276ePs 276fPe 2770Ps 2771Pe 2772Ps 2773Pe 2774Ps 2775Pe 2776No 2794So 27c0Sm
            27c5Ps 27c6Pe 27c7Sm 27e6Ps 27e7Pe 27e8Ps 27e9Pe 27eaPs 27ebPe 27ecPs 27edPe 27eePs 27efPe 27f0Sm 2800So
            2900Sm 2983Ps 2984Pe 2985Ps 2986Pe 2987Ps 2988Pe 2989Ps 298aPe 298bPs 298cPe 298dPs 298ePe 298fPs 2990Pe
            2991Ps 2992Pe 2993Ps 2994Pe 2995Ps 2996Pe 2997Ps 2998Pe 2999Sm 29d8Ps 29d9Pe 29daPs 29dbPe 29dcSm 29fcPs
            29fdPe 29feSm 2b00So 2b30Sm 2b45So 2b47Sm 2b4d-- 2b50So 2b5a-- 2c00Lu 2c2f-- 2c30Ll 2c5f-- 2c60Lu 2c61Ll
            2c62Lu 2c65Ll 2c67Lu 2c68Ll 2c69Lu 2c6aLl 2c6bLu 2c6cLl 2c6dLu 2c71Ll 2c72Lu 2c73Ll 2c75Lu 2c76Ll 2c7cLm
            2c7eLu 2c81Ll 2c82Lu 2c83Ll 2c84Lu 2c85Ll 2c86Lu 2c87Ll 2c88Lu 2c89Ll 2c8aLu 2c8bLl 2c8cLu 2c8dLl 2c8eLu
            2c8fLl 2c90Lu 2c91Ll 2c92Lu 2c93Ll 2c94Lu 2c95Ll 2c96Lu 2c97Ll 2c98Lu 2c99Ll 2c9aLu 2c9bLl 2c9cLu 2c9dLl
            2c9eLu 2c9fLl 2ca0Lu 2ca1Ll 2ca2Lu 2ca3Ll 2ca4Lu 2ca5Ll 2ca6Lu 2ca7Ll 2ca8Lu 2ca9Ll 2caaLu 2cabLl 2cacLu
            2cadLl 2caeLu 2cafLl 2cb0Lu 2cb1Ll 2cb2Lu 2cb3Ll 2cb4Lu 2cb5Ll 2cb6Lu 2cb7Ll 2cb8Lu 2cb9Ll 2cbaLu 2cbbLl
            2cbcLu 2cbdLl 2cbeLu 2cbfLl 2cc0Lu 2cc1Ll 2cc2Lu 2cc3Ll 2cc4Lu 2cc5Ll 2cc6Lu 2cc7Ll 2cc8Lu 2cc9Ll 2ccaLu
            2ccbLl 2cccLu 2ccdLl 2cceLu 2ccfLl 2cd0Lu 2cd1Ll 2cd2Lu 2cd3Ll 2cd4Lu 2cd5Ll 2cd6Lu 2cd7Ll 2cd8Lu 2cd9Ll
            2cdaLu 2cdbLl 2cdcLu 2cddLl 2cdeLu 2cdfLl 2ce0Lu 2ce1Ll 2ce2Lu 2ce3Ll 2ce5So 2cebLu 2cecLl 2cedLu 2ceeLl
            2cefMn 2cf2Lu 2cf3Ll 2cf4-- 2cf9Po 2cfdNo 2cfePo 2d00Ll 2d26-- 2d27Ll 2d28-- 2d2dLl 2d2e-- 2d30Lo 2d68--
            2d6fLm 2d70Po 2d71-- 2d7fMn 2d80Lo 2d97-- 2da0Lo 2da7-- 2da8Lo 2daf-- 2db0Lo 2db7-- 2db8Lo 2dbf-- 2dc0Lo
            2dc7-- 2dc8Lo 2dcf-- 2dd0Lo 2dd7-- 2dd8Lo 2ddf-- 2de0Mn 2e00Po 2e02Pi 2e03Pf 2e04Pi 2e05Pf 2e06Po 2e09Pi
            2e0aPf 2e0bPo 2e0cPi 2e0dPf 2e0ePo 2e17Pd 2e18Po 2e1aPd 2e1bPo 2e1cPi 2e1dPf 2e1ePo 2e20Pi 2e21Pf 2e22Ps
            2e23Pe 2e24Ps 2e25Pe 2e26Ps 2e27Pe 2e28Ps 2e29Pe 2e2aPo 2e2fLm 2e30Po 2e3aPd 2e3c-- 2e80So 2e9a-- 2e9bSo
            2ef4-- 2f00So 2fd6-- 2ff0So 2ffc-- 3000Zs 3001Po 3004So 3005Lm 3006Lo 3007Nl 3008Ps 3009Pe 300aPs 300bPe
            300cPs 300dPe 300ePs 300fPe 3010Ps 3011Pe 3012So 3014Ps 3015Pe 3016Ps 3017Pe 3018Ps 3019Pe 301aPs 301bPe
            301cPd 301dPs 301ePe 3020So 3021Nl 302aMn 302eMc 3030Pd 3031Lm 3036So 3038Nl 303bLm 303cLo 303dPo 303eSo
            3040-- 3041Lo 3097-- 3099Mn 309bSk 309dLm 309fLo 30a0Pd 30a1Lo 30fbPo 30fcLm 30ffLo 3100-- 3105Lo 312e--
            3131Lo 318f-- 3190So 3192No 3196So 31a0Lo 31bb-- 31c0So 31e4-- 31f0Lo 3200So 321f-- 3220No 322aSo 3248No
            3250So 3251No 3260So 3280No 328aSo 32b1No 32c0So 32ff-- 3300So 3400Lo 3401-- 4db5Lo 4db6-- 4dc0So 4e00Lo
            4e01-- 9fccLo 9fcd-- a000Lo a015Lm a016Lo a48d-- a490So a4c7-- a4d0Lo a4f8Lm a4fePo a500Lo a60cLm a60dPo
            a610Lo a620Nd a62aLo a62c-- a640Lu a641Ll a642Lu a643Ll a644Lu a645Ll a646Lu a647Ll a648Lu a649Ll a64aLu
            a64bLl a64cLu a64dLl a64eLu a64fLl a650Lu a651Ll a652Lu a653Ll a654Lu a655Ll a656Lu a657Ll a658Lu a659Ll
            a65aLu a65bLl a65cLu a65dLl a65eLu a65fLl a660Lu a661Ll a662Lu a663Ll a664Lu a665Ll a666Lu a667Ll a668Lu
            a669Ll a66aLu a66bLl a66cLu a66dLl a66eLo a66fMn a670Me a673Po a674Mn a67ePo a67fLm a680Lu a681Ll a682Lu
            a683Ll a684Lu a685Ll a686Lu a687Ll a688Lu a689Ll a68aLu a68bLl a68cLu a68dLl a68eLu a68fLl a690Lu a691Ll
            a692Lu a693Ll a694Lu a695Ll a696Lu a697Ll a698-- a69fMn a6a0Lo a6e6Nl a6f0Mn a6f2Po a6f8-- a700Sk a717Lm
            a720Sk a722Lu a723Ll a724Lu a725Ll a726Lu a727Ll a728Lu a729Ll a72aLu a72bLl a72cLu a72dLl a72eLu a72fLl
            a732Lu a733Ll a734Lu a735Ll a736Lu a737Ll a738Lu a739Ll a73aLu a73bLl a73cLu a73dLl a73eLu a73fLl a740Lu
            a741Ll a742Lu a743Ll a744Lu a745Ll a746Lu a747Ll a748Lu a749Ll a74aLu a74bLl a74cLu a74dLl a74eLu a74fLl
            a750Lu a751Ll a752Lu a753Ll a754Lu a755Ll a756Lu a757Ll a758Lu a759Ll a75aLu a75bLl a75cLu a75dLl a75eLu
            a75fLl a760Lu a761Ll a762Lu a763Ll a764Lu a765Ll a766Lu a767Ll a768Lu a769Ll a76aLu a76bLl a76cLu a76dLl
            a76eLu a76fLl a770Lm a771Ll a779Lu a77aLl a77bLu a77cLl a77dLu a77fLl a780Lu a781Ll a782Lu a783Ll a784Lu
            a785Ll a786Lu a787Ll a788Lm a789Sk a78bLu a78cLl a78dLu a78eLl a78f-- a790Lu a791Ll a792Lu a793Ll a794--
            a7a0Lu a7a1Ll a7a2Lu a7a3Ll a7a4Lu a7a5Ll a7a6Lu a7a7Ll a7a8Lu a7a9Ll a7aaLu a7ab-- a7f8Lm a7faLl a7fbLo
            a802Mn a803Lo a806Mn a807Lo a80bMn a80cLo a823Mc a825Mn a827Mc a828So a82c-- a830No a836So a838Sc a839So
            a83a-- a840Lo a874Po a878-- a880Mc a882Lo a8b4Mc a8c4Mn a8c5-- a8cePo a8d0Nd a8da-- a8e0Mn a8f2Lo a8f8Po
            a8fbLo a8fc-- a900Nd a90aLo a926Mn a92ePo a930Lo a947Mn a952Mc a954-- a95fPo a960Lo a97d-- a980Mn a983Mc
            a984Lo a9b3Mn a9b4Mc a9b6Mn a9baMc a9bcMn a9bdMc a9c1Po a9ce-- a9cfLm a9d0Nd a9da-- a9dePo a9e0-- aa00Lo
            aa29Mn aa2fMc aa31Mn aa33Mc aa35Mn aa37-- aa40Lo aa43Mn aa44Lo aa4cMn aa4dMc aa4e-- aa50Nd aa5a-- aa5cPo
            aa60Lo aa70Lm aa71Lo aa77So aa7aLo aa7bMc aa7c-- aa80Lo aab0Mn aab1Lo aab2Mn aab5Lo aab7Mn aab9Lo aabeMn
            aac0Lo aac1Mn aac2Lo aac3-- aadbLo aaddLm aadePo aae0Lo aaebMc aaecMn aaeeMc aaf0Po aaf2Lo aaf3Lm aaf5Mc
            aaf6Mn aaf7-- ab01Lo ab07-- ab09Lo ab0f-- ab11Lo ab17-- ab20Lo ab27-- ab28Lo ab2f-- abc0Lo abe3Mc abe5Mn
            abe6Mc abe8Mn abe9Mc abebPo abecMc abedMn abee-- abf0Nd abfa-- ac00Lo ac01-- d7a3Lo d7a4-- d7b0Lo d7c7--
            d7cbLo d7fc-- e000Co e001-- f8ffCo f900Lo fa6e-- fa70Lo fada-- fb00Ll fb07-- fb13Ll fb18-- fb1dLo fb1eMn
            fb1fLo fb29Sm fb2aLo fb37-- fb38Lo fb3d-- fb3eLo fb3f-- fb40Lo fb42-- fb43Lo fb45-- fb46Lo fbb2Sk fbc2--
            fbd3Lo fd3ePs fd3fPe fd40-- fd50Lo fd90-- fd92Lo fdc8-- fdf0Lo fdfcSc fdfdSo fdfe-- fe00Mn fe10Po fe17Ps
            fe18Pe fe19Po fe1a-- fe20Mn fe27-- fe30Po fe31Pd fe33Pc fe35Ps fe36Pe fe37Ps fe38Pe fe39Ps fe3aPe fe3bPs
            fe3cPe fe3dPs fe3ePe fe3fPs fe40Pe fe41Ps fe42Pe fe43Ps fe44Pe fe45Po fe47Ps fe48Pe fe49Po fe4dPc fe50Po
            fe53-- fe54Po fe58Pd fe59Ps fe5aPe fe5bPs fe5cPe fe5dPs fe5ePe fe5fPo fe62Sm fe63Pd fe64Sm fe67-- fe68Po
            fe69Sc fe6aPo fe6c-- fe70Lo fe75-- fe76Lo fefd-- feffCf ff00-- ff01Po ff04Sc ff05Po ff08Ps ff09Pe ff0aPo
            ff0bSm ff0cPo ff0dPd ff0ePo ff10Nd ff1aPo ff1cSm ff1fPo ff21Lu ff3bPs ff3cPo ff3dPe ff3eSk ff3fPc ff40Sk
            ff41Ll ff5bPs ff5cSm ff5dPe ff5eSm ff5fPs ff60Pe ff61Po ff62Ps ff63Pe ff64Po ff66Lo ff70Lm ff71Lo ff9eLm
            ffa0Lo ffbf-- ffc2Lo ffc8-- ffcaLo ffd0-- ffd2Lo ffd8-- ffdaLo ffdd-- ffe0Sc ffe2Sm ffe3Sk ffe4So ffe5Sc
            ffe7-- ffe8So ffe9Sm ffedSo ffef-- fff9Cf fffcSo 10000Lo 1000c-- 1000dLo 10027-- 10028Lo 1003b-- 1003cLo
            1003e-- 1003fLo 1004e-- 10050Lo 1005e-- 10080Lo 100fb-- 10100Po 10103-- 10107No 10134-- 10137So 10140Nl
            10175No 10179So 1018aNo 1018b-- 10190So 1019c-- 101d0So 101fdMn 101fe-- 10280Lo 1029d-- 102a0Lo 102d1--
            10300Lo 1031f-- 10320No 10324-- 10330Lo 10341Nl 10342Lo 1034aNl 1034b-- 10380Lo 1039e-- 1039fPo 103a0Lo
            103c4-- 103c8Lo 103d0Po 103d1Nl 103d6-- 10400Lu 10428Ll 10450Lo 1049e-- 104a0Nd 104aa-- 10800Lo 10806--
            10808Lo 10809-- 1080aLo 10836-- 10837Lo 10839-- 1083cLo 1083d-- 1083fLo 10856-- 10857Po 10858No 10860--
            10900Lo 10916No 1091c-- 1091fPo 10920Lo 1093a-- 1093fPo 10940-- 10980Lo 109b8-- 109beLo 109c0-- 10a00Lo
            10a01Mn 10a04-- 10a05Mn 10a07-- 10a0cMn 10a10Lo 10a14-- 10a15Lo 10a18-- 10a19Lo 10a34-- 10a38Mn 10a3b--
            10a3fMn 10a40No 10a48-- 10a50Po 10a59-- 10a60Lo 10a7dNo 10a7fPo 10a80-- 10b00Lo 10b36-- 10b39Po 10b40Lo
            10b56-- 10b58No 10b60Lo 10b73-- 10b78No 10b80-- 10c00Lo 10c49-- 10e60No 10e7f-- 11000Mc 11001Mn 11002Mc
            11003Lo 11038Mn 11047Po 1104e-- 11052No 11066Nd 11070-- 11080Mn 11082Mc 11083Lo 110b0Mc 110b3Mn 110b7Mc
            110b9Mn 110bbPo 110bdCf 110bePo 110c2-- 110d0Lo 110e9-- 110f0Nd 110fa-- 11100Mn 11103Lo 11127Mn 1112cMc
            1112dMn 11135-- 11136Nd 11140Po 11144-- 11180Mn 11182Mc 11183Lo 111b3Mc 111b6Mn 111bfMc 111c1Lo 111c5Po
            111c9-- 111d0Nd 111da-- 11680Lo 116abMn 116acMc 116adMn 116aeMc 116b0Mn 116b6Mc 116b7Mn 116b8-- 116c0Nd
            116ca-- 12000Lo 1236f-- 12400Nl 12463-- 12470Po 12474-- 13000Lo 1342f-- 16800Lo 16a39-- 16f00Lo 16f45--
            16f50Lo 16f51Mc 16f7f-- 16f8fMn 16f93Lm 16fa0-- 1b000Lo 1b002-- 1d000So 1d0f6-- 1d100So 1d127-- 1d129So
            1d165Mc 1d167Mn 1d16aSo 1d16dMc 1d173Cf 1d17bMn 1d183So 1d185Mn 1d18cSo 1d1aaMn 1d1aeSo 1d1de-- 1d200So
            1d242Mn 1d245So 1d246-- 1d300So 1d357-- 1d360No 1d372-- 1d400Lu 1d41aLl 1d434Lu 1d44eLl 1d455-- 1d456Ll
            1d468Lu 1d482Ll 1d49cLu 1d49d-- 1d49eLu 1d4a0-- 1d4a2Lu 1d4a3-- 1d4a5Lu 1d4a7-- 1d4a9Lu 1d4ad-- 1d4aeLu
            1d4b6Ll 1d4ba-- 1d4bbLl 1d4bc-- 1d4bdLl 1d4c4-- 1d4c5Ll 1d4d0Lu 1d4eaLl 1d504Lu 1d506-- 1d507Lu 1d50b--
            1d50dLu 1d515-- 1d516Lu 1d51d-- 1d51eLl 1d538Lu 1d53a-- 1d53bLu 1d53f-- 1d540Lu 1d545-- 1d546Lu 1d547--
            1d54aLu 1d551-- 1d552Ll 1d56cLu 1d586Ll 1d5a0Lu 1d5baLl 1d5d4Lu 1d5eeLl 1d608Lu 1d622Ll 1d63cLu 1d656Ll
            1d670Lu 1d68aLl 1d6a6-- 1d6a8Lu 1d6c1Sm 1d6c2Ll 1d6dbSm 1d6dcLl 1d6e2Lu 1d6fbSm 1d6fcLl 1d715Sm 1d716Ll
            1d71cLu 1d735Sm 1d736Ll 1d74fSm 1d750Ll 1d756Lu 1d76fSm 1d770Ll 1d789Sm 1d78aLl 1d790Lu 1d7a9Sm 1d7aaLl
            1d7c3Sm 1d7c4Ll 1d7caLu 1d7cbLl 1d7cc-- 1d7ceNd 1d800-- 1ee00Lo 1ee04-- 1ee05Lo 1ee20-- 1ee21Lo 1ee23--
            1ee24Lo 1ee25-- 1ee27Lo 1ee28-- 1ee29Lo 1ee33-- 1ee34Lo 1ee38-- 1ee39Lo 1ee3a-- 1ee3bLo 1ee3c-- 1ee42Lo
            1ee43-- 1ee47Lo 1ee48-- 1ee49Lo 1ee4a-- 1ee4bLo 1ee4c-- 1ee4dLo 1ee50-- 1ee51Lo 1ee53-- 1ee54Lo 1ee55--
            1ee57Lo 1ee58-- 1ee59Lo 1ee5a-- 1ee5bLo 1ee5c-- 1ee5dLo 1ee5e-- 1ee5fLo 1ee60-- 1ee61Lo 1ee63-- 1ee64Lo
            1ee65-- 1ee67Lo 1ee6b-- 1ee6cLo 1ee73-- 1ee74Lo 1ee78-- 1ee79Lo 1ee7d-- 1ee7eLo 1ee7f-- 1ee80Lo 1ee8a--
            1ee8bLo 1ee9c-- 1eea1Lo 1eea4-- 1eea5Lo 1eeaa-- 1eeabLo 1eebc-- 1eef0Sm 1eef2-- 1f000So 1f02c-- 1f030So
            1f094-- 1f0a0So 1f0af-- 1f0b1So 1f0bf-- 1f0c1So 1f0d0-- 1f0d1So 1f0e0-- 1f100No 1f10b-- 1f110So 1f12f--
            1f130So 1f16c-- 1f170So 1f19b-- 1f1e6So 1f203-- 1f210So 1f23b-- 1f240So 1f249-- 1f250So 1f252-- 1f300So
            1f321-- 1f330So 1f336-- 1f337So 1f37d-- 1f380So 1f394-- 1f3a0So 1f3c5-- 1f3c6So 1f3cb-- 1f3e0So 1f3f1--
            1f400So 1f43f-- 1f440So 1f441-- 1f442So 1f4f8-- 1f4f9So 1f4fd-- 1f500So 1f53e-- 1f540So 1f544-- 1f550So
            1f568-- 1f5fbSo 1f641-- 1f645So 1f650-- 1f680So 1f6c6-- 1f700So 1f774-- 20000Lo 20001-- 2a6d6Lo 2a6d7--
            2a700Lo 2a701-- 2b734Lo 2b735-- 2b740Lo 2b741-- 2b81dLo 2b81e-- 2f800Lo 2fa1e-- e0001Cf e0002-- e0020Cf
            e0080-- e0100Mn e01f0-- f0000Co f0001-- ffffdCo ffffe--""";

    /** Runs of case folding: the first character, the last, the step, and what the first becomes. */
    static final String CASES = """
            b5,b5,1,3bc c0,d6,1,e0 d8,de,1,f8 100,12e,2,101 132,136,2,133 139,147,2,13a 14a,176,2,14b 178,178,1,ff
            179,17d,2,17a 17f,17f,1,73 181,181,1,253 182,184,2,183 186,186,1,254 187,187,1,188 189,18a,1,256
            18b,18b,1,18c 18e,18e,1,1dd 18f,18f,1,259 190,190,1,25b 191,191,1,192 193,193,1,260 194,194,1,263
            196,196,1,269 197,197,1,268 198,198,1,199 19c,19c,1,26f 19d,19d,1,272 19f,19f,1,275 1a0,1a4,2,1a1
            1a6,1a6,1,280 1a7,1a7,1,1a8 1a9,1a9,1,283 1ac,1ac,1,1ad 1ae,1ae,1,288 1af,1af,1,1b0 1b1,1b2,1,28a
            1b3,1b5,2,1b4 1b7,1b7,1,292 1b8,1b8,1,1b9 1bc,1bc,1,1bd 1c4,1c4,1,1c6 1c5,1c5,1,1c6 1c7,1c7,1,1c9
            1c8,1c8,1,1c9 1ca,1ca,1,1cc 1cb,1db,2,1cc 1de,1ee,2,1df 1f1,1f1,1,1f3 1f2,1f4,2,1f3 1f6,1f6,1,195
            1f7,1f7,1,1bf 1f8,21e,2,1f9 220,220,1,19e 222,232,2,223 23a,23a,1,2c65 23b,23b,1,23c 23d,23d,1,19a
            23e,23e,1,2c66 241,241,1,242 243,243,1,180 244,244,1,289 245,245,1,28c 246,24e,2,247 345,345,1,3b9
            370,372,2,371 376,376,1,377 386,386,1,3ac 388,38a,1,3ad 38c,38c,1,3cc 38e,38f,1,3cd 391,3a1,1,3b1
            3a3,3ab,1,3c3 3c2,3c2,1,3c3 3cf,3cf,1,3d7 3d0,3d0,1,3b2 3d1,3d1,1,3b8 3d5,3d5,1,3c6 3d6,3d6,1,3c0
            3d8,3ee,2,3d9 3f0,3f0,1,3ba 3f1,3f1,1,3c1 3f4,3f4,1,3b8 3f5,3f5,1,3b5 3f7,3f7,1,3f8 3f9,3f9,1,3f2
            3fa,3fa,1,3fb 3fd,3ff,1,37b 400,40f,1,450 410,42f,1,430 460,480,2,461 48a,4be,2,48b 4c0,4c0,1,4cf
            4c1,4cd,2,4c2 4d0,526,2,4d1 531,556,1,561 10a0,10c5,1,2d00 10c7,10c7,1,2d27 10cd,10cd,1,2d2d
            1e00,1e94,2,1e01 1e9b,1e9b,1,1e61 1e9e,1e9e,1,df 1ea0,1efe,2,1ea1 1f08,1f0f,1,1f00 1f18,1f1d,1,1f10
            1f28,1f2f,1,1f20 1f38,1f3f,1,1f30 1f48,1f4d,1,1f40 1f59,1f5f,2,1f51 1f68,1f6f,1,1f60 1f88,1f8f,1,1f80
            1f98,1f9f,1,1f90 1fa8,1faf,1,1fa0 1fb8,1fb9,1,1fb0 1fba,1fbb,1,1f70 1fbc,1fbc,1,1fb3 1fbe,1fbe,1,3b9
            1fc8,1fcb,1,1f72 1fcc,1fcc,1,1fc3 1fd8,1fd9,1,1fd0 1fda,1fdb,1,1f76 1fe8,1fe9,1,1fe0 1fea,1feb,1,1f7a
            1fec,1fec,1,1fe5 1ff8,1ff9,1,1f78 1ffa,1ffb,1,1f7c 1ffc,1ffc,1,1ff3 2126,2126,1,3c9 212a,212a,1,6b
            212b,212b,1,e5 2132,2132,1,214e 2160,216f,1,2170 2183,2183,1,2184 24b6,24cf,1,24d0 2c00,2c2e,1,2c30
            2c60,2c60,1,2c61 2c62,2c62,1,26b 2c63,2c63,1,1d7d 2c64,2c64,1,27d 2c67,2c6b,2,2c68 2c6d,2c6d,1,251
            2c6e,2c6e,1,271 2c6f,2c6f,1,250 2c70,2c70,1,252 2c72,2c72,1,2c73 2c75,2c75,1,2c76 2c7e,2c7f,1,23f
            2c80,2ce2,2,2c81 2ceb,2ced,2,2cec 2cf2,2cf2,1,2cf3 a640,a66c,2,a641 a680,a696,2,a681 a722,a72e,2,a723
            a732,a76e,2,a733 a779,a77b,2,a77a a77d,a77d,1,1d79 a77e,a786,2,a77f a78b,a78b,1,a78c a78d,a78d,1,265
            a790,a792,2,a791 a7a0,a7a8,2,a7a1 a7aa,a7aa,1,266 ff21,ff3a,1,ff41 10400,10427,1,10428""";

    /** Each letter, and the folded characters that are it with one diacritic. Those after {@code -} are the diacritics. */
    static final String ONE_DIACRITIC = """
            -: 300 301 302 303 304 306 307 308 309 30a 30b 30c 30f 311 31b 323 324 325 326 327 328 32d 32e 330 331
            a: e0 e1 e2 e3 e4 e5 101 103 105 1ce 201 203 227 1e01 1ea1 1ea3 b: 1e03 1e05 1e07 c: e7 107 109 10b 10d
            d: 10f 1e0b 1e0d 1e0f 1e11 1e13 e: e8 e9 ea eb 113 115 117 119 11b 205 207 229 1e19 1e1b 1eb9 1ebb 1ebd
            f: 1e1f g: 11d 11f 121 123 1e7 1f5 1e21 h: 125 21f 1e23 1e25 1e27 1e29 1e2b 1e96 i: ec ed ee ef 129 12b
            12d 12f 130 1d0 209 20b 1e2d 1ec9 1ecb j: 135 1f0 k: 137 1e9 1e31 1e33 1e35 l: 13a 13c 13e 1e37 1e3b
            1e3d m: 1e3f 1e41 1e43 n: f1 144 146 148 1f9 1e45 1e47 1e49 1e4b o: f2 f3 f4 f5 f6 14d 14f 151 1a1 1d2
            1eb 20d 20f 22f 1ecd 1ecf p: 1e55 1e57 r: 155 157 159 211 213 1e59 1e5b 1e5f s: 15b 15d 15f 161 219 1e61
            1e63 t: 163 165 21b 1e6b 1e6d 1e6f 1e71 1e97 u: f9 fa fb fc 169 16b 16d 16f 171 173 1b0 1d4 215 217 1e73
            1e75 1e77 1ee5 1ee7 v: 1e7d 1e7f w: 175 1e81 1e83 1e85 1e87 1e89 1e98 x: 1e8b 1e8d y: fd ff 177 233 1e8f
            1e99 1ef3 1ef5 1ef7 1ef9 z: 17a 17c 17e 1e91 1e93 1e95""";

    /** Likewise with several. */
    static final String MORE_DIACRITICS = """
            a: 1df 1fb 1ea5 1ea7 1ea9 1eab 1ead 1eaf 1eb1 1eb3 1eb5 1eb7 c: 1e09 e: 1e15 1e17 1e1d 1ebf 1ec1 1ec3
            1ec5 1ec7 i: 1e2f l: 1e39 o: 1ed 22b 22d 231 1e4d 1e4f 1e51 1e53 1ed1 1ed3 1ed5 1ed7 1ed9 1edb 1edd 1edf
            1ee1 1ee3 r: 1e5d s: 1e65 1e67 1e69 u: 1d6 1d8 1da 1dc 1e79 1e7b 1ee9 1eeb 1eed 1eef 1ef1""";

    private UnicodeData() {}
}
