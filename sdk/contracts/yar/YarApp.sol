// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {YarLib} from "./YarLib.sol";
import {YarRequest} from "./YarRequest.sol";
import {YarResponse} from "./YarResponse.sol";

/// The base of an app that talks to copies of itself, its peers, on other chains.
/// Take the user from `_msgSender()`, never from `msg.sender` or from an argument.
abstract contract YarApp is Ownable {
    YarRequest public immutable yarRequest;
    YarResponse public immutable yarResponse;

    mapping(uint256 chainId => address) private _peers;

    event PeerSet(uint256 indexed chainId, address peer);

    error YarAppNotYarResponse(address caller);
    error YarAppNotPeer(uint256 chainId, address sender);

    /// Admits only a YarTX from this app's peer on the source chain.
    modifier onlyPeer() {
        _checkPeer();
        _;
    }

    /// For a constructor: gives the app to `owner_` instead of its deployer, which under CREATE2 is a factory.
    /// Never pass `tx.origin`: a stranger could deploy the same code to the same address on another chain, and own it.
    modifier ownedBy(address owner_) {
        if (owner_ == address(0)) revert OwnableInvalidOwner(owner_);
        _transferOwnership(owner_);
        _;
    }

    constructor(address yarRequest_, address yarResponse_) Ownable(msg.sender) {
        yarRequest = YarRequest(yarRequest_);
        yarResponse = YarResponse(yarResponse_);
    }

    function setPeer(uint256 chainId, address peer) external onlyOwner {
        _peers[chainId] = peer;
        emit PeerSet(chainId, peer);
    }

    /// This app's own address, unless another is registered.
    function getPeer(uint256 chainId) public view returns (address) {
        return _isPeerRegistered(chainId) ? _peers[chainId] : address(this);
    }

    /// Calls the peer on `targetChainId`. The user pays, and any coin is a deposit for them.
    /// Return the result from your function, so that a simulation can price it.
    function _sendToPeer(uint256 targetChainId, bytes memory data) internal returns (YarLib.YarTX memory) {
        return _send(_toPeer(targetChainId, data), msg.value);
    }

    /// The YarTX that `_sendToPeer` sends. Change its `payer` or `value`, and pass it to `_send`.
    function _toPeer(uint256 targetChainId, bytes memory data) internal view returns (YarLib.YarTX memory yarTx) {
        yarTx.initialChainId = block.chainid;
        yarTx.sender = address(this);
        yarTx.payer = _msgSender();
        yarTx.targetChainId = targetChainId;
        yarTx.target = getPeer(targetChainId);
        yarTx.data = data;
    }

    /// Sends under the payer's one-time approval if there is one, and else under their allowance.
    function _send(YarLib.YarTX memory yarTx, uint256 deposit) internal returns (YarLib.YarTX memory) {
        // A user who came by `approveAndCallApp` agreed to one YarTX, and to no other in its place.
        bool isApproved = msg.sender == address(yarRequest)
            || yarRequest.approvals(yarTx.payer, address(this), YarLib.approvalHash(yarTx));
        if (isApproved) return yarRequest.sendFrom{value: deposit}(yarTx);
        if (deposit > 0) return yarRequest.depositAndSend{value: deposit}(yarTx, deposit);
        // This is not `address.send`.
        // solhint-disable-next-line check-send-result
        return yarRequest.send(yarTx);
    }

    /// Makes the two checks of `onlyPeer`, and returns the YarTX being delivered.
    function _checkPeer() internal view returns (YarLib.YarTX memory yarTx) {
        if (msg.sender != address(yarResponse)) revert YarAppNotYarResponse(msg.sender);
        yarTx = yarResponse.trustedYarTx();
        if (yarTx.sender != getPeer(yarTx.initialChainId)) revert YarAppNotPeer(yarTx.initialChainId, yarTx.sender);
    }

    function _isPeerRegistered(uint256 chainId) internal view returns (bool) {
        return _peers[chainId] != address(0);
    }

    /// The user, whether they called directly or through `approveAndCallApp`.
    function _msgSender() internal view virtual override returns (address) {
        return msg.sender == address(yarRequest) ? yarRequest.trustedPayer() : msg.sender;
    }
}
